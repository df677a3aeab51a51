import {actions, fill, h, keep, segmented} from "../_wiring/component.js"
import {embed, onClick, readings} from "../_wiring/figure.js"
import {covers, locatorMap, makeGround, mixed, putLayer, readOutlines} from "./map_ground.js"
import {placeLabels, svg} from "./map_labels.js"
import {encircles, lasso} from "./map_lasso.js"
import {placeMenu} from "./place_menu.js"

const ARC = ["x0", "y0", "xc", "yc", "x1", "y1", "width", "head", "alpha", "xh", "yh", "angle", "ink"]
const HEAD_AT = 0.7
const ROOM = 1.15  // around a framed pair
const KEPT = 1.7  // a view that holds the next pair stays, unless it is this much too wide

// Adds where an arc's head is, the way that it points, and its opacity.
function withHead(arc) {
  const t = HEAD_AT, [x, y] = [0, 1].map((i) => [arc[i], arc[i + 2], arc[i + 4]])
  const at = (/** @type {number[]} */ [a, b, c]) => (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t ** 2 * c
  const heading = (/** @type {number[]} */ [a, b, c]) => (1 - t) * (b - a) + t * (c - b)
  return [...arc, at(x), at(y), Math.atan2(heading(y), heading(x)) - Math.PI / 2, arc[8] + 0.25]
}

/** @type {Render<Py.MapPayload, {under: Py.MapUnder, marked: Py.MapMarks, places: any, outlines: any, ties: any}>} */
export function render({model}) {
  let figure = null
  let ground = null
  /** @type {Py.MapPayload} */
  let scene = null
  let drawn = {}
  let fitted = null  // the box that the view was fitted to, until the user moves it
  let size = [0, 0]
  let timer = null
  const send = actions(model)
  const holder = h(".holder")
  const names = svg("svg", {class: "names", "aria-hidden": true})
  const menu = placeMenu(send)

  const sight = () => [figure.plot.x_range.start, figure.plot.y_range.start, figure.plot.x_range.end, figure.plot.y_range.end]
  const unitFor = (/** @type {number[]} */ [left, bottom, right, top]) => Math.max((right - left) / size[0], (top - bottom) / size[1])
  const look = (box, unit) => {
    const x = (box[0] + box[2]) / 2, y = (box[1] + box[3]) / 2, [wide, high] = size.map((side) => unit * side / 2)
    figure.look([x - wide, y - high, x + wide, y + high])
  }
  const fit = (box) => {
    const unit = unitFor(box) * (box === ground.whole ? 1 : ROOM)
    // The room around a pair is better spent on the map than beyond its edge.
    const middle = size.map((pixels, i) => {
      const edges = [ground.whole[i] + unit * pixels / 2, ground.whole[i + 2] - unit * pixels / 2]
      return Math.min(Math.max((box[i] + box[i + 2]) / 2, Math.min(...edges)), Math.max(...edges))
    })
    if (size[0]) look(box === ground.whole ? box : [...middle, ...middle], unit)
    fitted = box
  }
  const follow = (before) => {
    const wanted = (scene.switches.zoom && scene.frame) || ground.whole, now = sight()
    const seed = scene.seed.flatMap((n) => [ground.x[n], ground.y[n], ground.x[n], ground.y[n]])
    if (before?.data !== scene.data || before.switches.zoom !== scene.switches.zoom) return fit(wanted)
    if (scene.preview || before.preview) return
    const moved = String(before.seed) !== String(scene.seed)
    if (!scene.switches.zoom || !scene.left.length) return moved && seed.length && !covers(now, seed) && fit(ground.whole)
    if (!moved && String(before.frame) === String(scene.frame)) return
    if (!covers(now, wanted) || unitFor(now) > KEPT * unitFor(wanted)) fit(wanted)
  }
  new ResizeObserver(() => {
    const before = size
    if (!holder.clientWidth || !holder.clientHeight) return
    size = [holder.clientWidth, holder.clientHeight]
    if (!scene) return
    const box = fitted
    if (box) fit(box)
    else look(sight(), (sight()[2] - sight()[0]) / before[0])
  }).observe(holder)

  const under = (event) => {
    const box = holder.getBoundingClientRect(), [left, , right, top] = sight(), unit = (right - left) / box.width
    return [left + unit * (event.clientX - box.left), top - unit * (event.clientY - box.top), unit]
  }
  let dismissing = false
  let held = null
  holder.addEventListener("pointerdown", (event) => {
    dismissing = menu.matches(":popover-open")
    const n = scene && !event.button && !event.shiftKey ? ground.at(...under(event)) : null
    // A tap is over at once, and would only wait behind this message.
    if (n !== null) held = setTimeout(send, 12, "press", ground.ids[n])
  }, true)
  holder.addEventListener("pointerup", () => clearTimeout(held), true)
  onClick(holder, (event) => {
    if (!scene || dismissing || (event.shiftKey && scene.joins)) return
    const [x, y, unit] = under(event), n = ground.at(x, y, unit)
    if (ground.partial && !(n !== null && n < ground.shapes)) send("click_near", [x, y, 14 * unit])
    else if (n !== null) send("click", [ground.key, ground.ids[n]])
  })
  const loop = lasso(holder, () => scene?.joins, under, (path) => {
    const caught = path.length > 1 ? [...ground.x.keys()].filter((n) => encircles(path, ground.x[n], ground.y[n])) : [ground.at(...path[0])]
    if (caught[0] != null) send("join", caught.map((n) => ground.ids[n]))
  })
  // Bokeh's own tooltip would be laid out anew at every paint, which slows a click by a fifth.
  const tip = h(".tip", {hidden: true, role: "tooltip"})
  holder.addEventListener("pointermove", (event) => {
    const n = scene && !event.buttons ? ground.at(...under(event)) : null
    tip.hidden = n === null
    if (n === null) return
    const box = holder.getBoundingClientRect(), x = event.clientX - box.left, y = event.clientY - box.top
    tip.textContent = ground.names[n]
    tip.style.translate = `${x > box.width / 2 ? `calc(${x - 10}px - 100%)` : `${x + 14}px`} ${Math.max(y - 26, 0)}px`
  }, true)
  holder.addEventListener("pointerleave", () => (tip.hidden = true))
  holder.addEventListener("contextmenu", (event) => {
    const n = scene?.pins ? ground.at(...under(event)) : null
    if (n === null) return
    event.preventDefault()
    event.stopPropagation()
    const open = () => menu.open(ground.ids[n], ground.names[n], scene.pins, event)
    // Some systems send this while the button is down, and its release would shut the menu.
    if (event.buttons) addEventListener("pointerup", () => setTimeout(open), {once: true, capture: true})
    else open()
  }, true)

  // What depends on the part of the map that is on show.
  const annotate = () => {
    if (!scene || !size[0]) return
    const box = sight(), marked = read("marked")?.places ?? []
    // As `is_visible` in lines.py.
    const arcs = scene.arcs.filter((arc) => Math.hypot(arc[0] - arc[4], arc[1] - arc[5]) > (box[2] - box[0]) / (arc[8] > 0.5 ? 150 : 45)).map(withHead)
    figure.put("arcs", Object.fromEntries(ARC.map((column, i) => [column, arcs.map((arc) => arc[i])])))
    locator.show(ground, scene, box)
    const corner = locator.hidden ? [] : [[0, size[1] - 130, 150, size[1]]]
    const pointed = marked.filter((n) => n in ground.x && !scene.labels.some(([m]) => m === n))
    const labels = [...scene.labels, ...pointed.map((n) => [n, ground.names[n].slice(0, 60), "main"])]
    const members = scene.left.slice(0, 300).concat(scene.right).filter((n) => n in ground.x)
    fill(names, placeLabels(ground, labels.filter(([n]) => n in ground.x), members, box, size, [...corner, [0, size[1] - 15, ...size]]))
    clearTimeout(timer)
    if (scene.raster) timer = setTimeout(() => send("sight", [box, size]), 120)
  }
  let due = false
  const moved = () => {
    fitted = null
    if (!due) queueMicrotask(() => ((due = false), annotate()))
    due = true
  }

  const layer = (name, places, options) => putLayer(figure, ground, name, places, options)
  const drawGround = (places, outlines) => {
    if (drawn.outlines !== outlines) drawn.unpacked = readOutlines(outlines)
    ground = makeGround(places, drawn.unpacked)
    for (const name of ["backdrop", "borders"]) figure.put(name, {x: ground[name][0], y: ground[name][1]})
    layer("base", [...Array(ground.held).keys()], {value: (n) => ground.names[n]})
    for (const name of ["base", "blank", "shading"]) figure.named(`${name}-markers`).level = ground.shapes ? "overlay" : "glyph"
  }
  const drawTies = ({edges, image, box}) => {
    figure.put("edges", edges)
    figure.put("flows", image && {url: [image], x: [box[0]], y: [box[1]], w: [box[2] - box[0]], h: [box[3] - box[1]]})
  }
  const drawScene = () => {
    const members = [...scene.left, ...scene.right], grow = Math.min(3, 1 + ground.point_size / 4)
    const outlined = Object.entries(scene.outlined).flatMap(([dash, places]) => places.map((n) => [n, dash]))
    const value = (i) => scene.tints[i] ?? scene.colours[i < scene.left.length ? "left" : "right"]
    // A pale colour is mixed with the paper, and not with the land, unless ties must show through.
    const paint = scene.switches.flows ? {alpha: (i) => 0.65 * scene.opacity[i]} : {tint: (i) => mixed(value(i), scene.colours.paper, scene.opacity[i])}
    layer("outside", scene.outside, {grow: 1})
    layer("members", members, {grow, value, ...paint})
    layer("doubtful", scene.doubtful, {grow})
    layer("changed", outlined.map(([n]) => n), {grow: Math.min(7, ground.point_size), value: (i) => outlined[i][1]})
    figure.put("seed", {x: scene.seed.map((n) => ground.x[n]), y: scene.seed.map((n) => ground.y[n])})
  }
  const draw = () => {
    const payload = read("payload"), places = read("places"), outlines = read("outlines"), under = read("under"), ties = read("ties"), marked = read("marked")
    const now = {payload, places, outlines, under, ties, marked}
    // The parts of one answer may come one by one.
    if (!figure || !payload || payload.ground !== places?.key || places.outlines !== outlines?.key || under?.ground !== places.key) return
    const fresh = (name) => drawn[name] !== now[name] || drawn.places !== places, before = scene
    if (fresh("places")) drawGround(places, outlines)
    if (fresh("under")) {
      layer("blank", under.blank)
      layer("shading", under.shaded, {grow: 1, value: (i) => under.shading.colours[under.bands[i]]})
    }
    if (ties && fresh("ties")) drawTies(ties)
    scene = payload
    ground.learn({...scene.extra, ...marked?.extra})
    if (fresh("payload")) {
      drawScene()
      follow(before)
    }
    if (fresh("marked")) layer("marked", marked?.places ?? [], {grow: 7})
    drawn = {...drawn, ...now}
    foot.show(scene, under.shading)
    if (!due) annotate()
  }
  const read = readings(model, ["payload", "places", "outlines", "under", "ties", "marked"], draw)
  embed(model, holder, (next) => {
    const kept = scene && sight(), box = fitted
    ;[figure, drawn] = [next, {}]
    for (const range of [figure.plot.x_range, figure.plot.y_range]) range.change.connect(moved)
    if (kept) figure.look(kept)
    fitted = box
    draw()
  })

  const locator = locatorMap(() => fit(ground.whole))
  const foot = footOfMap(send, locator, (zoom) => zoom === scene.switches.zoom && fit((zoom && scene.frame) || ground.whole))
  return h(".stack", {}, h(".sheet", {}, holder, names, loop, tip), foot, menu)
}

// The legend, the switches, and the words in the map's corners.
function footOfMap(send, locator, pressed) {
  const legend = h(".legend.row.wrap.small.grow", {"aria-label": "Legend"})
  const look = segmented("Zoom", (choice) => {
    pressed(choice === "pair")
    send("change", {zoom: choice === "pair"})
  })
  const [arcs, flows] = [["arcs", "Top ties", "The seed’s heaviest ties, and fainter those between the two sides"], ["flows", "All ties", "Every tie in the data, as context"]]
    .map(([name, label, title]) =>
      h("label.row", {title}, h("input", {type: "checkbox", onchange: (event) => send("change", {[name]: event.target.checked})}), label))
  const borders = h("button.link", {onclick: () => send("dialog", "download:cshapes")}, "Historical borders…")
  const hint = h("p.hint.small.muted")
  const credit = h("span")
  const root = h(".waiting", {},
    h(".corner.small", {}, hint, h("p.credit.muted", {}, credit, " ", borders), locator),
    h(".foot.row.wrap.small", {}, legend, h(".row.tools", {}, arcs, flows, look)))
  /** @type {(scene: Py.MapPayload, shading: Py.MapUnder["shading"]) => void} */
  const show = (scene, shading) => {
    for (const name of ["land", "blank"]) root.style.setProperty(`--${name}`, scene.colours[name])
    keep(legend, [[scene.legend, shading, scene.lost]], () => [
      ...scene.legend.map(([kind, text]) => h("span.row", {title: ["left", "right"].includes(kind) && "Stronger colour: more weight to the opposite side"},
        h(`span.dot.${kind}`, {}, kind === "seed" && "★"), text)),
      shading && h("span.row.ramp", {}, `${shading.title}: tight ${shading.ends[0]}`,
        h("span", {}, shading.colours.map((colour) => h("span.dot", {style: `background: ${colour}`}))),
        `${shading.ends[1]} loose`),
      scene.lost > 0 && h("span.chip.warn.small", {}, `${scene.lost} not on the map`)])
    look.show([["all", scene.geographic ? "Whole map" : "Whole graph"], ["pair", scene.overview ? "Zoom to pairs" : "Zoom to pair"]], scene.switches.zoom ? "pair" : "all")
    arcs.firstChild.checked = scene.switches.arcs
    flows.firstChild.checked = scene.switches.flows
    flows.hidden = !scene.geographic || scene.switches.flows === null
    borders.hidden = !scene.offer_borders
    keep(hint, [[scene.place, !scene.pins]], () =>
      [`Click any ${scene.place}.`, h("span.gestures", {}, scene.pins ? " Right-click to pin it; hold Shift to group." : " Scroll to zoom.")])
    credit.textContent = scene.credit
    root.classList.remove("waiting")
  }
  return Object.assign(root, {show})
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.MapPayload, {places: string}>} */
export function replay(page) {
  let text, places, numbers
  const placed = (ids) => ids.map((id) => numbers.get(id)).filter((n) => n >= 0)
  return {
    previews: true,
    actions: {click: ([, id]) => page.choose(id, places.names[numbers.get(id)])},
    restore(own, frame) {
      if (text !== own.places) {
        places = JSON.parse(text = own.places)
        numbers = new Map(places.ids.map((id, n) => [id, n]))
      }
      const {zoom, arcs, preview, pointed, lit} = page.settings
      const [left, right] = own.overview ? [own.left, own.right] : page.pairs()[frame].map((side) => placed(side.map((n) => page.ids[n])))
      return {
        ...own, left, right, preview: (own.overview ? lit : preview) !== null, arcs: arcs ? own.arcs : [],
        switches: {zoom, arcs, flows: null}, marked: {places: placed([pointed])},
      }
    },
  }
}
