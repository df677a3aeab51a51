import assert from "node:assert/strict"
import {placeTags} from "../../../explorer/_learn/tags.js"

const FRAME = {left: 0, right: 400, top: 0, bottom: 300}
const spot = (x, y, more) => ({x, y, wide: 8, tall: 8, text: "a name", ...more})
const placed = (spots, paths = []) => placeTags(spots, paths, FRAME, () => 60)
const apart = (a, b) => Math.abs(a.x - b.x) >= a.wide + b.wide || Math.abs(a.y - b.y) >= a.tall + b.tall

Deno.test("a tag stands above its mark, or below if asked, and a mark without words has none", () => {
  const [above, below, none] = placed([spot(100, 150), spot(300, 150, {below: true}), spot(200, 50, {text: ""})])
  assert.deepEqual([above.x, above.y < 150, below.x, below.y > 150, none], [100, true, 300, true, null])
})

Deno.test("a tag moves off a line", () => {
  const [tag] = placed([spot(200, 150)], [[[0, 130], [400, 130]]])
  assert.ok(Math.abs(tag.y - 130) > tag.tall)
})

Deno.test("tags in a corner stay in the frame, and cover no mark or other tag", () => {
  const spots = [spot(390, 10), spot(370, 25), spot(385, 45)], tags = placed(spots)
  for (const tag of tags) {
    assert.ok(tag.x + tag.wide <= FRAME.right && tag.y - tag.tall >= FRAME.top)
    assert.ok([...spots, ...tags].every((other) => other === tag || apart(tag, other)))
  }
})
