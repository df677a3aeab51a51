// Each kind of picture is a function that lists its shapes as [key, tag, attributes, text].

import {foreign} from "../_wiring/component.js"
import {placeTags, TAG_SIZE} from "./tags.js"

const RADIUS = 21
const SMALLEST = 0.7 // of a picture's scale; below it the text is too small to read
const FINGER = 44 // pixels

// An SVG that keeps each shape's element from step to step, so that changes animate.
export function easel(actions) {
  const make = foreign("2000/svg")
  const svg = make("svg", {role: "group"})
  let elements = new Map()
  let shown = null
  const redraw = () => {
    const {width, height} = svg.getBoundingClientRect()
    if (!shown || !width || !height) return
    const scale = Math.max(SMALLEST, Math.min(height / 360, width / (shown.shape === "network" ? 440 : 700)))
    const size = [width / scale, height / scale]
    svg.setAttribute("viewBox", `0 0 ${size.join(" ")}`)
    const drawn = {network, cover, tally, plot}[shown.shape](shown, ...size, actions).filter(Boolean)
    const shapes = actions.byFinger() ? withReach(drawn, svg, scale) : drawn
    const before = elements
    elements = new Map(shapes.map(([key, tag]) => [key, before.get(key) ?? make(tag)]))
    for (const [key, element] of before) if (!elements.has(key)) element.remove()
    shapes.forEach(([key, , {act, ...attributes}, text], i) => {
      const element = elements.get(key)
      if (act && attributes["aria-label"]) Object.assign(attributes, {role: "button", tabindex: 0})
      for (const name of element.getAttributeNames()) if (attributes[name] == null) element.removeAttribute(name)
      for (const [name, value] of Object.entries(attributes)) if (value != null) element.setAttribute(name, value)
      if (text != null) element.textContent = text
      element.onclick = act || null
      element.onkeydown = act ? (event) => event.key === "Enter" && act() : null
      if (svg.children[i] !== element) svg.insertBefore(element, svg.children[i] ?? null)
    })
  }
  new ResizeObserver(redraw).observe(svg)
  svg.show = (picture) => {
    shown = picture
    svg.setAttribute("aria-label", picture.title)
    redraw()
  }
  return svg
}

// Each round button gets an unseen one the size of a finger. Where those overlap, the nearest wins.
function withReach(shapes, svg, scale) {
  const buttons = shapes.filter(([, tag, {act}]) => act && tag === "circle")
  const nearest = ({clientX, clientY}) => {
    const {left, top} = svg.getBoundingClientRect()
    const far = ([, , {cx, cy}]) => Math.hypot(left + cx * scale - clientX, top + cy * scale - clientY)
    return buttons.reduce((a, b) => (far(b) < far(a) ? b : a))[2].act
  }
  return [
    ...shapes.map((shape) => (buttons.includes(shape) ? shape.with(2, {...shape[2], act: null, "aria-label": null}) : shape)),
    ...buttons.map(([key, tag, {cx, cy, r, act, "aria-label": name}]) => [`${key}-reach`, tag, {
      cx, cy, r: Math.max(r, FINGER / 2 / scale), class: "reach", "aria-label": name,
      act: (event) => (event?.detail ? nearest(event) : act)(),
    }]),
  ]
}

const segment = (from, to) => ({x1: from[0], y1: from[1], x2: to[0], y2: to[1]})
const label = (key, x, y, kind, text) => [key, "text", {x, y, class: kind}, text]
const plainFirst = (edges) => edges.toSorted((a, b) => Number(b[2] === "plain") - Number(a[2] === "plain"))

function disc(key, /** @type {number[]} */ [cx, cy], r, side, text, attributes = {}) {
  return [
    [key, "circle", {cx, cy, r, class: `node ${side}`, "data-node": text, ...attributes}],
    side === "both" && [`${key}-half`, "path", {class: "half", d: `M${cx} ${cy - r}a${r} ${r} 0 0 1 0 ${2 * r}z`}],
    [`${key}-name`, "text", {x: cx, y: cy - 1, class: `name ${side}`, "font-size": Math.min(RADIUS, 1.15 * r)}, text],
  ]
}

function network(/** @type {Py.NetworkPicture} */ picture, width, height, actions) {
  const margin = RADIUS + 13
  const wide = Math.min(width - 2 * margin, 2.1 * (height - 2 * margin))
  const tall = Math.min(height - 2 * margin, 1.1 * wide)
  const at = Object.fromEntries(picture.nodes.map(([name, x, y]) =>
    [name, [width / 2 + (x - 0.5) * wide, height / 2 + (y - 0.5) * tall]]))
  const arcs = new Set(picture.edges.map(([u, v]) => u + v))
  const edges = plainFirst(picture.edges).flatMap(([u, v, kind]) => {
    const [[x1, y1], [x2, y2]] = [at[u], at[v]]
    const length = Math.hypot(x2 - x1, y2 - y1)
    const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length]
    // An edge bends round a node that lies in its way, and round its own reverse.
    const blocked = Object.entries(at).some(([name, [x, y]]) => {
      const along = (x - x1) * dx + (y - y1) * dy
      return name !== u && name !== v && along > 0 && along < length && Math.abs((x - x1) * dy - (y - y1) * dx) < RADIUS
    })
    const bend = blocked ? 70 : arcs.has(v + u) ? 24 : 0
    const [cx, cy] = [(x1 + x2) / 2 + dy * bend, (y1 + y2) / 2 - dx * bend]
    const reach = Math.hypot(x2 - cx, y2 - cy)
    const short = (by, aside = 0) =>
      `${x2 - ((x2 - cx) * by + (y2 - cy) * aside) / reach} ${y2 - ((y2 - cy) * by - (x2 - cx) * aside) / reach}`
    const d = `M${x1} ${y1}Q${cx} ${cy} ${short(picture.directed ? RADIUS + 14 : 0)}`
    const head = `M${short(RADIUS + 2)}L${short(RADIUS + 18, 7)}L${short(RADIUS + 18, -7)}z`
    const act = picture.editable && actions.edge(u, v)
    return [
      act && [`grip-${u}${v}`, "path", {d, class: "grip", act}],
      [`edge-${u}${v}`, "path", {d, class: `edge ${kind}`, "data-edge": u + v}],
      picture.directed && [`head-${u}${v}`, "path", {d: head, class: `head ${kind}`}],
    ]
  })
  const nodes = picture.nodes.flatMap(([name]) => {
    const [x, y] = at[name]
    const ringed = name === (actions.held() ?? picture.marked)
    const clicks = picture.editable ? {act: () => actions.node(name), "aria-label": `Node ${name}`} : {}
    return [
      ringed && ["ring", "circle", {cx: x, cy: y, r: RADIUS + 6, class: "ring"}],
      ...disc(`node-${name}`, at[name], RADIUS, picture.sides[name] ?? "", name, clicks),
      name === picture.seed && label("seed", x - RADIUS + 1, y - RADIUS + 1, "star", "★"),
    ]
  })
  const notes = Object.entries(picture.notes).flatMap(([name, note]) => {
    const [cx, cy] = [at[name][0] + RADIUS, at[name][1] - RADIUS + 3]
    return [[`badge-${name}`, "circle", {cx, cy, r: 12, class: "badge"}], label(`note-${name}`, cx, cy, "note", note)]
  })
  return [...edges, ...nodes, ...notes]
}

function cover(/** @type {Py.CoverPicture} */ picture, width, height) {
  const gutter = 62
  const pitch = Math.min((width - gutter - 8) / picture.nodes.length, 190)
  const left = gutter + (width - gutter - 8 - pitch * picture.nodes.length) / 2
  const r = Math.min(picture.bars.length ? RADIUS - 2 : RADIUS, 0.46 * pitch)
  const apart = height * (picture.bars.length ? 0.135 : 0.34)
  const columns = 1 + Math.max(0, ...picture.bars.map((bars) => bars.column))
  const thick = Math.min(0.96 * pitch / columns, pitch > 150 ? 60 : 34)
  const upright = thick < 26 // a value stands on end if it is wider than its bar
  const room = height / 2 - apart - r - (upright ? 35 : 26)
  const at = (name, copy) => [left + pitch * (picture.nodes.indexOf(name) + 0.5), height / 2 + (copy === 1 ? -apart : apart)]
  const base = (copy) => height / 2 + (copy === 1 ? -1 : 1) * (apart + r + 5)
  const rise = (value) => room * Math.min(1, value / picture.top) ** (picture.root ? 0.5 : 1)
  const members = new Set(picture.members.map((member) => member.join("")))

  const edges = plainFirst(picture.edges).map(([u, v, kind]) =>
    [`lift-${u}${v}`, "line", {...segment(at(u, 1), at(v, 2)), class: `edge thin ${kind}`}])
  const rows = [1, 2].flatMap((copy) => {
    const out = copy === 1 ? -1 : 1
    const bars = picture.bars.flatMap(({kind, values, column, labelled}) => picture.nodes.flatMap((name, i) => {
      const value = values[copy - 1][i]
      const x = at(name, copy)[0] + (column - columns / 2) * thick
      const tall = rise(value)
      const clear = Math.max(...picture.bars.map((other) => other.column === column ? rise(other.values[copy - 1][i]) : 0))
      const key = `${kind}-${name}${copy}`
      const place = `translate(${x + thick / 2} ${base(copy) + out * (clear + (upright ? 16 : 11))})`
      return [
        [key, "rect", {x: x + 1, y: base(copy) - (copy === 1 ? tall : 0), width: thick - 2, height: tall, class: `bar ${kind}`}],
        value > picture.top * 1.001 && [`${key}-break`, "path",
          {d: `M${x} ${base(copy) + out * (tall - 14)}l${thick} ${out * -8}`, class: "break"}],
        labelled && value >= 0.005 && [`${key}-value`, "text",
          {transform: upright ? `${place} rotate(-90)` : place, class: `value ${kind}`, "data-bar": key},
          value.toFixed(2).replace(/^0/, "").replace("1.00", "1")],
      ]
    }))
    const level = picture.threshold != null && base(copy) + out * rise(picture.threshold)
    return [
      label(`row-${copy}`, left - gutter / 2, height / 2 + out * apart, `row ${copy === 1 ? "left" : "right"}`, `copy ${copy}`),
      ...bars,
      level && [`level-${copy}`, "rect", {x: left, y: level - 1.5, width: pitch * picture.nodes.length, height: 3, class: "level"}],
      level && label(`level-${copy}-value`, left - 24, level, "value threshold", picture.threshold.toFixed(2)),
      ...picture.nodes.flatMap((name) => disc(`copy-${name}${copy}`, at(name, copy), r,
        members.has(name + copy) ? ["left", "right"][copy - 1] : "", name + "₁₂"[copy - 1])),
    ]
  })
  const [cx, cy] = picture.marked ? at(...picture.marked) : []
  return [...edges, ...rows, picture.marked && ["walker", "circle", {cx, cy, r: r + 4, class: "ring"}]]
}

function tally(/** @type {Py.Tally} */ picture, width, height) {
  const {columns} = picture
  const lefts = columns.filter(([, side]) => side === "left").length
  const pitch = Math.min(72, (width - 30) / (columns.length + 0.6))
  const cell = Math.min(pitch - 12, (height - 96) / Math.max(5, ...columns.map(([, , kinds]) => kinds.length)))
  const first = (width - pitch * (columns.length - 0.4)) / 2
  const across = (i) => first + pitch * (i + (i >= lefts ? 0.6 : 0))
  const floor = height - 88
  return [
    lefts > 0 && label("lefts", Math.max(40, across((lefts - 1) / 2)), height - 16, "row large left", "left, L"),
    lefts < columns.length && label("rights", Math.min(width - 48, across((lefts + columns.length - 1) / 2)), height - 16, "row large right", "right, R"),
    ...columns.flatMap(([name, side, kinds], i) => [
      ...kinds.map((kind, j) => [`square-${name}${j}`, "rect",
        {x: across(i) - cell / 2 + 2, y: floor - (j + 1) * cell + 4, width: cell - 4, height: cell - 4, rx: 6, class: `square ${kind}`}]),
      ...disc(`member-${name}`, [across(i), floor + 30], Math.min(RADIUS, 0.45 * pitch), side, name),
    ]),
  ]
}

function ticks(end, most) {
  const power = 10 ** Math.floor(Math.log10(end / most))
  const gap = power * [1, 2, 5, 10].find((factor) => end / (power * factor) <= most)
  return Array.from({length: Math.floor(end / gap + 1e-9) + 1}, (_, i) => Number((i * gap).toPrecision(3)))
}

const projection = (/** @type {Py.Plot} */ {x_start, x_end, y_start, y_end}, left, right, top, bottom) => (x, y) =>
  [left + (right - left) * (x - x_start) / (x_end - x_start), bottom - (bottom - top) * (y - y_start) / (y_end - y_start)]

function plot(/** @type {Py.Plot} */ picture, width, height, actions) {
  const split = picture.close_up ? 0.58 * width : width
  const levels = ticks(picture.y_end, Math.min(6.5, (height - 84) / 26))
  const digits = Math.max(...levels.map((y) => `${y}`.length))
  const [left, right, top, bottom] = [46 + 10 * digits, split - 24, Math.min(30, height / 12), height - 56]
  const at = projection(picture, left, right, top, bottom)
  const axes = [
    ...levels.flatMap((y, i) => [
      [`grid-${i}`, "line", {...segment(at(0, y), at(picture.x_end, y)), class: i ? "rule" : "rule axis"}],
      label(`y-${i}`, left - 12, at(0, y)[1], "tick end", `${y}`),
    ]),
    ...ticks(picture.x_end, Math.min(6.5, (right - left) / 42)).map((x, i) => label(`x-${i}`, at(x, 0)[0], bottom + 21, "tick", `${x}`)),
    label("x-label", (left + right) / 2, height - 12, "tick", picture.x_label),
    ["y-label", "text", {class: "tick", transform: `translate(14 ${height / 2 - 6}) rotate(-90)`}, picture.y_label],
  ]
  const lens = picture.close_up ? [
    ["lens", "rect", {x: split, y: 4, width: width - split - 4, height: height - 12, rx: 12, class: "lens"}],
    label("lens-title", split + 48, 22, "tick", picture.close_up.title),
    ...traces("lens", picture.close_up, projection(picture.close_up, split + 38, width - 42, 62, height - 50),
      {left: split + 2, right: width - 6, top: 34, bottom: height - 10}, actions),
  ] : []
  return [...axes, ...traces("plot", picture, at, {left: left - 6, right: split, top: 0, bottom}, actions), ...lens]
}

function traces(key, /** @type {Py.Plot} */ picture, at, frame, actions) {
  const paths = picture.lines.map(({x, y}) => x.map((_, j) => at(x[j], y[j])))
  const lines = picture.lines.map(({kind}, i) => [`${key}-line-${i}`, "polyline", {points: paths[i].join(" "), class: `line ${kind}`}])
  const spots = picture.marks.map(({kind, x, y, label: text}) => {
    const r = kind.includes("chosen") ? 11 : 8
    const [cx, cy] = at(x, y)
    return {x: cx, y: cy, wide: kind === "bound" ? 26 : r, tall: kind === "bound" ? 2 : r, text, below: kind.includes("below")}
  })
  const marks = picture.marks.map(({kind, point}, i) => {
    const {x, y, wide, tall} = spots[i]
    const clicks = point ? {act: () => actions.point(point), "aria-label": `Sweep set ${point}`} : {}
    return kind === "bound"
      ? ["bound", "rect", {x: x - wide, y: y - tall, width: 2 * wide, height: 2 * tall, class: "level"}]
      : [`${key}-mark-${i}`, "circle", {cx: x, cy: y, r: wide, class: `mark ${kind}`, ...clicks}]
  })
  const pen = Object.assign(document.createElement("canvas").getContext("2d"), {font: `650 ${TAG_SIZE}px ${actions.font()}`})
  const tags = placeTags(spots, paths, frame, (text) => pen.measureText(text).width).map((place, i) =>
    place && label(`${key}-tag-${i}`, place.x, place.y, `tag ${picture.marks[i].kind}`, spots[i].text))
  return [...lines, ...marks, ...tags]
}
