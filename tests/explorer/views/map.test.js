import assert from "node:assert/strict"
import {covers, makeGround, readOutlines} from "../../../explorer/_views/map_ground.js"
import {layOutLabels} from "../../../explorer/_views/map_labels.js"

const square = (x, y, side) => [[x, y], [x + side, y], [x + side, y + side], [x, y + side]]
const GAP = [[NaN, NaN]]
const packed = (points) => [0, 1].map((i) => new Uint8Array(Float32Array.from(points, (point) => point[i]).buffer).toBase64())

function groundOf(shapes, anchors) {
  const offsets = [0, ...shapes.map((_, i) => shapes.slice(0, i + 1).flat().length)]
  return makeGround({anchors: packed(anchors), point_size: 6}, readOutlines({shapes: packed(shapes.flat()), offsets}))
}

// A country with a lake and a far island, a smaller one drawn over it, and a town.
const land = groundOf(
  [[...square(0, 0, 100), ...GAP, ...square(10, 10, 20), ...GAP, ...square(300, 0, 10)], square(60, 60, 30)],
  [[50, 40], [75, 75], [98, 20]])

Deno.test("a spot belongs to the topmost shape around it, with its islands and without its lakes", () => {
  const spots = [[50, 50], [305, 5], [70, 70], [20, 20], [200, 5]]
  assert.deepEqual(spots.map(([x, y]) => land.at(x, y, 1)), [0, 0, 1, null, null])
})

Deno.test("a point reaches 5 pixels over a shape and 14 over the sea, at any zoom", () => {
  for (const unit of [0.5, 2]) {
    assert.deepEqual([-4.9, -5.1, 13.9, 14.1].map((pixels) => land.at(98 + pixels * unit, 20, unit)), [2, 0, 2, null])
  }
})

Deno.test("the box of a place leaves out its far island", () => {
  assert.deepEqual([land.box(0), land.box(2)], [[0, 0, 100, 100], [98, 20, 98, 20]])
})

const WIDTH = 40
function named(ground, places, sight, taken = []) {
  const labels = places.map((n) => [n, `Place ${n}`, "main"])
  return [...layOutLabels(ground, labels, places, sight, [600, 400], taken, () => WIDTH)]
}

Deno.test("names in a crowd stay in sight and cover no name, member or corner", () => {
  const towns = Array.from({length: 40}, (_, i) => [4 + (i * 37) % 130, 4 + (i * 53) % 110]), corner = [140, 300, 260, 400]
  const labels = named(groundOf([], towns), [...towns.keys()], [0, 0, 600, 400], [corner])
  const boxes = labels.map(({x, y}) => [x - WIDTH / 2, y - 7, x + WIDTH / 2, y + 7])
  const others = [corner, ...towns.map(([x, y]) => [x - 3, 397 - y, x + 3, 403 - y]), ...boxes]
  const apart = (a, b) => a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1]
  assert.ok(labels.length >= 10 && labels.some(({line}) => line))
  for (const box of boxes) assert.ok(covers([0, 0, 600, 400], box) && others.every((other) => other === box || apart(box, other)))
  for (const {n, line} of labels) if (line) assert.deepEqual([line.x1, 400 - line.y1], towns[n])
})

Deno.test("a large shape is named at its anchor, and a place out of sight is not named", () => {
  assert.deepEqual(named(land, [0, 2], [0, 0, 75, 50]).map(({n, x, y, line}) => [n, x, y, line]), [[0, 400, 80, false]])
})
