// Where the names of a plot's marks go. A box is its centre, and half its width and height.

export const TAG_SIZE = 19 // as in pictures.css

// For each spot that has a text: the nearest box in the frame that covers no line, mark or tag.
export function placeTags(spots, paths, frame, widthOf) {
  const taken = [...spots, ...paths.flatMap(dotsAlong)]
  const meet = (a, b) => Math.abs(a.x - b.x) < a.wide + b.wide && Math.abs(a.y - b.y) < a.tall + b.tall
  const within = (value, low, high) => Math.max(low, Math.min(high, value))
  return spots.map((spot) => {
    if (!spot.text) return null
    const [wide, tall] = [widthOf(spot.text) / 2 + 2, 0.6 * TAG_SIZE]
    const up = spot.below ? 1 : -1
    const ways = [[0, up], [0.7, up], [-0.7, up], [1, 0], [0, -up], [-0.7, -up], [0.7, -up], [-1, 0]]
    const boxes = [2, 9, 16, 26, 38, 52].flatMap((gap) => ways.map(([dx, dy]) => ({
      x: within(spot.x + dx * (spot.wide + wide + gap), frame.left + wide, frame.right - wide),
      y: within(spot.y + dy * (spot.tall + tall + gap), frame.top + tall, frame.bottom - tall),
      wide, tall,
    })))
    const covered = boxes.map((box) => taken.filter((other) => meet(box, other)).reduce((sum, other) => sum + other.wide, 0))
    const best = boxes[covered.indexOf(Math.min(...covered))]
    taken.push(best)
    return best
  })
}

function dotsAlong(path) {
  return path.slice(1).flatMap(([x, y], i) => {
    const [dx, dy] = [path[i][0] - x, path[i][1] - y]
    const count = Math.ceil(Math.hypot(dx, dy) / 4)
    return Array.from({length: count}, (_, j) => ({x: x + dx * j / count, y: y + dy * j / count, wide: 2, tall: 2}))
  })
}
