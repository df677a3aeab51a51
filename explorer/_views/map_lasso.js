import {svg} from "./map_labels.js"

// Whether a spot lies inside a path of [x, y] that closes itself.
export function encircles(path, x, y) {
  const crossed = path.filter(([x1, y1], i) => {
    const [x0, y0] = path.at(i - 1)
    return y0 > y !== y1 > y && x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
  })
  return crossed.length % 2 === 1
}

// A drag with Shift draws a loop in the element that this gives, and hands `closed` its path.
export function lasso(holder, allowed, spot, closed) {
  const line = svg("polygon"), sheet = svg("svg", {class: "lasso", "aria-hidden": true})
  sheet.append(line)
  holder.addEventListener("pointerdown", (down) => {
    if (!down.shiftKey || down.button || !allowed()) return
    down.stopPropagation()  // or the map would move
    down.preventDefault()
    const box = holder.getBoundingClientRect(), events = [down], over = new AbortController()
    const on = (name, heard) => addEventListener(name, heard, {signal: over.signal, capture: true})
    const end = () => (over.abort(), line.removeAttribute("points"))
    on("pointermove", (event) => {
      events.push(event)
      line.setAttribute("points", events.map((e) => `${e.clientX - box.left},${e.clientY - box.top}`).join(" "))
    })
    on("pointercancel", end)
    on("pointerup", () => {
      end()
      const far = events.some((e) => Math.hypot(e.clientX - down.clientX, e.clientY - down.clientY) >= 5)
      closed(far ? events.map(spot) : [spot(down)])
    })
  }, true)
  return sheet
}
