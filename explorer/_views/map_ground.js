import {afterPaint, h} from "../_wiring/component.js"

// The places of a map, by number: first the shapes, largest first, and then the points.
function unpack(packed) {
  return (packed || ["", ""]).map((text) => {
    const raw = atob(text), bytes = new Uint8Array(raw.length)
    for (let i = 0; i < raw.length; i++) bytes[i] = raw.charCodeAt(i)
    return new Float32Array(bytes.buffer)
  })
}

export function readOutlines({shapes, offsets, backdrop, borders}) {
  const [xs, ys] = unpack(shapes).map((all) => offsets.slice(1).map((end, i) => all.subarray(offsets[i], end)))
  const extent = (values) => [values.reduce((low, v) => (v < low ? v : low), Infinity), values.reduce((high, v) => (v > high ? v : high), -Infinity)]
  return {xs, ys, spans: xs.map((x, n) => [extent(x), extent(ys[n])]), backdrop: unpack(backdrop), borders: unpack(borders)}
}

// Calls `visit` with the first and the last index of each ring. NaN parts them.
function eachRing(x, visit) {
  for (let start = 0, end = 0; end <= x.length; end++) {
    if (end < x.length && !Number.isNaN(x[end])) continue
    if (end > start) visit(start, end - 1)
    start = end + 1
  }
}

export function makeGround(places, outlines) {
  const [x, y] = unpack(places.anchors), {xs, ys, spans} = outlines, boxes = []
  const ground = {
    ...places, ...outlines, x: [...x], y: [...y], shapes: xs.length, held: x.length,
    // Takes in the places of a scene that the ground leaves out.
    learn(extra) {
      for (const [n, place] of Object.entries(extra)) [ground.ids[n], ground.names[n], ground.x[n], ground.y[n]] = place
    },
    holds(n, px, py) {
      const [[left, right], [bottom, top]] = spans[n]
      if (px < left || px > right || py < bottom || py > top) return false
      let inside = false
      eachRing(xs[n], (first, last) => {
        for (let i = first, j = last; i <= last; j = i++) {
          const straddles = ys[n][i] > py !== ys[n][j] > py
          if (straddles && px < xs[n][i] + (py - ys[n][i]) * (xs[n][j] - xs[n][i]) / (ys[n][j] - ys[n][i])) inside = !inside
        }
      })
      return inside
    },
    // The box of the ring around a shape's anchor, so that a far island does not count.
    box(n) {
      let found = [ground.x[n], ground.y[n], ground.x[n], ground.y[n]]
      if (n >= xs.length || boxes[n]) return boxes[n] ?? found
      eachRing(xs[n], (first, last) => {
        const box = [Infinity, Infinity, -Infinity, -Infinity]
        for (let i = first; i <= last; i++) {
          box[0] = Math.min(box[0], xs[n][i]), box[1] = Math.min(box[1], ys[n][i])
          box[2] = Math.max(box[2], xs[n][i]), box[3] = Math.max(box[3], ys[n][i])
        }
        if (covers(box, found)) found = box
      })
      return (boxes[n] = found)
    },
    // The place at a spot, where a pixel is `unit` wide. Points lie over shapes.
    at(px, py, unit) {
      let nearest = null, least = Infinity
      for (const n of ground.partial ? Object.keys(ground.x).map(Number) : ground.x.keys()) {
        const away = Math.hypot(ground.x[n] - px, ground.y[n] - py) / unit
        if (n >= xs.length && away < least) [nearest, least] = [n, away]
      }
      if (least <= 5) return nearest
      for (let n = xs.length - 1; n >= 0; n--) if (ground.holds(n, px, py)) return n
      return least <= 14 ? nearest : null
    },
  }
  return ground
}

// A colour with this share of itself, and the rest of another. Both are like #1b2430.
export function mixed(colour, other, share) {
  const part = (text, at) => parseInt(text.slice(at, at + 2), 16)
  return `rgb(${[1, 3, 5].map((at) => Math.round(share * part(colour, at) + (1 - share) * part(other, at)))})`
}

export function covers(outer, inner) {
  return outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3]
}

// Fills a layer of the figure. `value`, `tint` and `alpha` take a place's index in the list.
export function putLayer(figure, ground, name, places, {grow = 0, value = (_) => "", tint = value, alpha = (_) => 1} = {}) {
  const order = [...places.keys()].filter((i) => places[i] in ground.x).sort((a, b) => places[a] - places[b])
  const columns = (list, own) => ({
    place: list.map((i) => places[i]), value: list.map(value), tint: list.map(tint), alpha: list.map(alpha),
    ...Object.fromEntries(Object.entries(own).map(([column, of]) => [column, list.map((i) => of(places[i]))])),
  })
  figure.put(`${name}-shapes`, columns(order.filter((i) => places[i] < ground.shapes),
    {xs: (n) => ground.xs[n], ys: (n) => ground.ys[n]}))
  figure.put(`${name}-points`, columns(order.filter((i) => places[i] >= ground.shapes),
    {x: (n) => ground.x[n], y: (n) => ground.y[n], size: () => ground.point_size + grow, rim: () => Number(ground.point_size > 4)}))
}

// The whole map in small, with the part on show and the pair.
export function locatorMap(clicked) {
  const WIDTH = 240
  const canvas = h("canvas"), words = h("span.small")
  const button = h("button.locator", {hidden: true, "aria-label": "See the whole map", onclick: clicked}, canvas, words)
  const land = h("canvas")
  let drawnFor = null
  const show = (ground, scene, sight) => {
    const [left, bottom, right, top] = ground.whole
    button.hidden = sight[2] - sight[0] > 0.9 * (right - left) && sight[3] - sight[1] > 0.9 * (top - bottom)
    if (!button.hidden) paint(ground, scene, sight)
  }
  const paint = afterPaint((ground, scene, sight) => {
    const [left, bottom, right, top] = ground.whole, scale = WIDTH / Math.max(right - left, 1.4 * (top - bottom))
    const size = {width: (right - left) * scale, height: (top - bottom) * scale}
    const px = (x) => (x - left) * scale, py = (y) => (top - y) * scale
    if (drawnFor?.[0] !== ground || drawnFor[1] !== scene.colours.land) {
      drawnFor = [ground, scene.colours.land]
      const pen = Object.assign(land, size).getContext("2d", {willReadFrequently: true})  // or it is redrawn at each use
      pen.fillStyle = pen.strokeStyle = scene.colours.land
      for (const [x, y] of [ground.backdrop, ...ground.xs.map((x, n) => [x, ground.ys[n]])]) {
        pen.beginPath()
        eachRing(x, (first, last) => {
          for (let i = first; i <= last; i++) pen[i > first ? "lineTo" : "moveTo"](px(x[i]), py(y[i]))
        })
        pen.fill()
        pen.stroke()
      }
      for (let n = ground.shapes; n < ground.held; n++) pen.fillRect(px(ground.x[n]), py(ground.y[n]), 1.5, 1.5)
    }
    const pen = Object.assign(canvas, size).getContext("2d")
    if (land.width && land.height) pen.drawImage(land, 0, 0)
    let beyond = 0
    for (const side of ["right", "left"]) {
      for (const [i, n] of scene[side].entries()) {
        pen.fillStyle = scene.tints[i] ?? scene.colours[side]
        pen.fillRect(px(ground.x[n]) - 2.5, py(ground.y[n]) - 2.5, 5, 5)
        if (!covers(sight, [ground.x[n], ground.y[n], ground.x[n], ground.y[n]])) beyond++
      }
    }
    Object.assign(pen, {strokeStyle: "#7d8896", lineWidth: 2})
    pen.strokeRect(px(sight[0]), py(sight[3]), (sight[2] - sight[0]) * scale, (sight[3] - sight[1]) * scale)
    words.textContent = beyond ? `See all: ${beyond} more` : "See all"
  })
  return Object.assign(button, {show})
}
