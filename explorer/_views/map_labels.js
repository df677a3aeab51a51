import {foreign} from "../_wiring/component.js"
import {covers} from "./map_ground.js"

// Names on the map. Each takes the first spot where it covers no other name and no small member.
const LABEL_HEIGHT = 14
const DIRECTIONS = [[0, -1], [1, 0], [-1, 0], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]]
const GAPS = [2, 16, 34, 58]  // pixels; past the first, a line leads from the name to its place
const AREA = 11000  // square pixels of map for each name
const MOST_OBSTACLES = 600
let ruler = null

export const svg = foreign("2000/svg")

export function placeLabels(ground, labels, members, sight, size, taken) {
  const drawn = []
  for (const {n, text, kind, x, y, line} of layOutLabels(ground, labels, members, sight, size, taken, labelWidth)) {
    if (line) drawn.unshift(svg("line", line))
    drawn.push(svg("text", {class: kind, x, y, "data-place": n}, text))
  }
  return drawn
}

function labelWidth(text, kind) {
  ruler ??= document.createElement("canvas").getContext("2d")
  ruler.font = `${kind === "seed" ? 700 : 600} 11.5px Inter, system-ui, sans-serif`
  return ruler.measureText(text).width
}

function overlap(a, b) {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

// `sight` is the box on show, `size` its pixels, and `taken` the pixel boxes of other things.
export function* layOutLabels(ground, labels, members, sight, size, taken, widthOf) {
  const unit = (sight[2] - sight[0]) / size[0], radius = ground.point_size / 2 + 2
  const spot = (n) => [(ground.x[n] - sight[0]) / unit, (sight[3] - ground.y[n]) / unit]
  const around = (/** @type {number[]} */ [x, y], wide, high = wide) => [x - wide, y - high, x + wide, y + high]
  // A large shape can spare room for a name, but for its middle.
  const body = (n) => {
    if (n >= ground.shapes) return around(spot(n), radius)
    const [left, bottom, right, top] = ground.box(n)
    const box = [(left - sight[0]) / unit, (sight[3] - top) / unit, (right - sight[0]) / unit, (sight[3] - bottom) / unit]
    return (box[2] - box[0]) * (box[3] - box[1]) < 1100 ? box : around(spot(n), 7)
  }
  const bodies = new Map([...members.slice(0, MOST_OBSTACLES), ...labels.map(([n]) => n)].map((n) => [n, body(n)]))
  const obstacles = [...bodies], shapes = [...bodies.keys()].filter((n) => n < ground.shapes).slice(0, 60)
  let room = size[0] * size[1] / AREA
  for (const [n, text, kind] of labels) {
    if (room <= 0 && n !== labels.at(-1)[0]) continue  // the last may be under the mouse
    const [x, y] = spot(n), own = bodies.get(n)
    if (!covers([0, 0, ...size], [x, y, x, y])) continue
    const wide = widthOf(text, kind) / 2 + 2, high = LABEL_HEIGHT / 2
    const inside = (/** @type {number[]} */ [px, py], m = n) => ground.holds(m, sight[0] + px * unit, sight[3] - py * unit)
    const middle = [x, y + (kind === "seed" ? 13 : 0)]
    const roomy = n < ground.shapes && [-0.8, 0.8].every((way) => inside([x + way * wide, middle[1]]))
    const spots = GAPS.flatMap((gap) => DIRECTIONS.map(([dx, dy]) => {
      const reach = dx && dy ? 0.7 * gap : gap
      return [gap, dx ? own[1 + dx] + dx * (reach + wide) : x, dy ? own[2 + dy] + dy * (reach + high) : y]
    }))
    const reach = around([x, y], 2 * wide + 100, 110), near = obstacles.filter(([, other]) => overlap(reach, other))
    const free = [...(roomy ? [[0, ...middle]] : []), ...spots].filter(([gap, ...centre]) => {
      const box = around(centre, wide, high)
      return covers([0, 0, ...size], box) && !taken.some((other) => overlap(box, other)) &&
        !near.some(([m, other]) => (gap || m !== n) && overlap(box, other))
    })
    // On another coloured shape it would seem to name that one, unless a line says otherwise.
    const astray = ([, ...centre]) => shapes.some((m) => m !== n && inside(centre, m))
    const found = free.find((one) => !one[0] || !astray(one)) ?? free.find(([gap]) => gap > GAPS[0])
    if (!found) continue
    const [gap, ...centre] = found, box = around(centre, wide, high)
    taken.push(box)
    room--
    const end = {x2: Math.min(Math.max(x, box[0]), box[2]), y2: Math.min(Math.max(y, box[1]), box[3])}
    yield {n, text, kind, x: centre[0], y: centre[1], line: gap > GAPS[0] && {x1: x, y1: y, ...end}}
  }
}
