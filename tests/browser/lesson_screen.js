// What a lesson shows, what is out of sight or covered, and what is too small for a phone.
(room) => {
  const all = (selector, top = room) => [...top.querySelectorAll(selector)].filter((each) => each.checkVisibility({visibilityProperty: true}))
  const box = (element) => element.getBoundingClientRect()
  const name = (element) => element.getAttribute("aria-label") ?? (element.textContent || element.getAttribute("class"))
  const inside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
  // A text's box has empty room above and below its letters.
  const ink = (text) => {
    const {left, right, top, bottom, width, height} = box(text)
    const [dx, dy] = text.getAttribute("transform")?.includes("rotate") ? [width / 6, 0] : [0, height / 6]
    return {left: left + dx, right: right - dx, top: top + dy, bottom: bottom - dy}
  }
  const crosses = (line, area) => {
    const matrix = line.getScreenCTM()
    const points = [...line.points].map((point) => point.matrixTransform(matrix))
    return points.slice(1).some((b, i) => Array.from({length: 101}, (_, j) => j / 100).some((t) => {
      const [x, y] = ["x", "y"].map((axis) => b[axis] + t * (points[i][axis] - b[axis]))
      return meet({left: x, right: x, top: y, bottom: y}, area)
    }))
  }

  const screen = {left: 0, top: 0, right: innerWidth, bottom: innerHeight}
  const faults = [
    ...all(".top, figure, .story, button.primary").filter((part) => !inside(box(part), screen)).map((part) => `off screen: ${part.className}`),
    ...all(".top, .transport, .story, figcaption, figcaption *").filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => `too wide: ${name(part)}`),
    ...all(".says, math, math *").filter((part) => !inside(box(part), box(room.querySelector(".story")))).map((part) => `cut off: ${name(part)}`),
  ]
  if (!room.matches(".narrow") && document.documentElement.scrollHeight > innerHeight) faults.push("the page scrolls")
  for (const svg of all("svg")) {
    // The star and the ranks lie on their nodes by design, and a name lies in its own.
    const texts = all("text:not(.star, .note)", svg).map((text) => [text, ink(text)])
    const shapes = all(".node, .bar, .square, .mark, .level", svg).map((shape) => [shape, box(shape)])
    const solids = [...texts, ...shapes.filter(([, {height}]) => height > 0)]
    for (const [text, area] of texts) {
      const under = [
        ...solids.filter(([other, its]) => other !== text && meet(area, its) && other.dataset.node !== text.textContent).map(([other]) => other),
        ...all(".line", svg).filter((line) => crosses(line, area)),
      ]
      faults.push(...under.map((other) => `${name(text)} covers ${name(other)}`))
      if (!inside(area, box(svg))) faults.push(`cut off: ${name(text)}`)
    }
  }
  const small = [
    ...all("button, select, input, a, [role=button]").filter((target) => Math.min(box(target).width, box(target).height) < 43.9),
    ...all("svg text").filter((text) => parseFloat(getComputedStyle(text).fontSize) * text.ownerSVGElement.getScreenCTM().a < 9.5),
  ]
  return {
    facts: all("[data-fact]").map((number) => [number.dataset.fact, Number(number.textContent)]),
    nodes: Object.fromEntries(all(".node").map((node) => [node.dataset.node, node.classList[1] ?? ""])),
    bars: Object.fromEntries(all("[data-bar]").map((bar) => [bar.dataset.bar, Number(bar.textContent)])),
    says: room.querySelector(".says").textContent,
    faults,
    small: small.map(name),
  }
}
