import {actions, afterPaint, h, keep} from "../_wiring/component.js"
import {embed, onClick, readings} from "../_wiring/figure.js"

/** @type {Render<Py.PlotPayload, {lines: Py.PlotLines}>} */
export function render({model}) {
  let figure = null
  /** @type {Py.PlotLines} */
  let drawn
  let pointed = ""
  let timer = null
  const caption = h(".caption")
  const holder = h(".holder", {
    role: "application", onpointermove: (event) => point(nearest(event)), onpointerleave: () => point(null),
    onkeydown: (event) => press(event), onblur: () => point(null),
  })
  const send = actions(model)

  // The points that can be picked, in a list for each line. The frontier comes first.
  const pickable = () => Object.entries(drawn?.sources ?? {}).reverse()
    .map(([name, {x, y, index = []}]) => index.flatMap((number, i) => (number === null ? [] : {cut: `${name}-${number}`, x: x[i], y: y[i]})))
    .filter((line) => line.length)
  const pixel = ({x, y}) => [figure.view.frame.x_scale.compute(x), figure.view.frame.y_scale.compute(y)]
  const closest = (points, to) => {
    let best = null
    for (const one of points) {
      const [x, y] = pixel(one), away = Math.hypot(3 * (x - to[0]), y - to[1])
      if (!(best?.away <= away)) best = {...one, away}
    }
    return best
  }
  const nearest = (event) => {
    const {left, top} = holder.getBoundingClientRect()
    return figure && closest(pickable().reverse().flat(), [event.clientX - left, event.clientY - top])
  }
  const press = (event) => {
    const lines = pickable(), chosen = read("payload")?.chosen
    if (!figure || !lines.length || !chosen || event.altKey || event.ctrlKey || event.metaKey) return
    const from = lines.flat().find(({cut}) => cut === pointed) ?? closest(lines.flat(), pixel({x: chosen.x[0], y: chosen.y[0]}))
    const line = lines.find((points) => points.some(({cut}) => cut === from.cut))
    const along = (steps) => point(line[Math.max(0, Math.min(line.findIndex(({cut}) => cut === from.cut) + steps, line.length - 1))])
    const cross = () => point(closest(lines.find((other) => other !== line) ?? line, pixel(from)))
    const stride = event.shiftKey ? 10 : 1
    const action = {
      ArrowLeft: () => along(-stride), ArrowRight: () => along(stride), Home: () => along(-Infinity), End: () => along(Infinity),
      ArrowUp: cross, ArrowDown: cross, Enter: () => pointed && pick(from), Escape: () => point(null),
    }[event.key]
    if (!action) return
    event.preventDefault()
    event.stopPropagation()  // a notebook has its own use for these keys
    action()
  }
  const point = (best) => {
    if (!figure || (best?.cut ?? "") === pointed) return
    pointed = best?.cut ?? ""
    figure.put("marker", best ? {x: [best.x], y: [best.y], index: [0]} : {})
    clearTimeout(timer)
    timer = setTimeout(() => send("preview", pointed), 15)
  }
  const pick = (best) => {
    clearTimeout(timer)
    if (best) send("pick", best.cut)
  }
  onClick(holder, (event) => pick(nearest(event)))

  const put = (name, {x = [], y = [], index = x.map(() => 0)} = {}) => figure.named(name) && figure.put(name, {x, y, index})
  const drawLines = (/** @type {Py.PlotLines} */ lines) => {
    for (const name of ["sweep", "frontier", "sweep-natural", "curve", "curve-guide"]) put(name, lines?.sources[name])
    // The curve starts at the origin, and is flat once all the mass is counted.
    const {x, y} = lines?.sources.curve ?? {}
    put("curve-ends", x && {x: [0, x[0], NaN, x.at(-1), lines.box[2]], y: [0, y[0], NaN, y.at(-1), y.at(-1)]})
    holder.tabIndex = pickable().length ? 0 : -1
    pointed = ""
    put("marker")
    if (!lines) return
    holder.ariaLabel = `${lines.title}. The arrow keys preview a pair, Enter keeps it, and Escape goes back.`
    figure.named("up").axis_label = lines.label
    if (lines.ticks) figure.named("across").ticker.ticks = lines.ticks
    figure.named("sweep-steps")?.setv({visible: !lines.loose})
    keep(caption, [[lines.title, lines.about, lines.lesson, lines.keys]], ([title, about, lesson, keys]) => [
      h(".row", {}, h("b.grow.clip", {title: about}, title),
        lesson && h("a.small", {href: `?lesson=${lesson}`, target: "_blank", title: about}, "How to read this")),
      h(".row.keys.small.muted", {}, keys.map(([kind, label]) => h(`span.row.${kind}`, {}, h("i"), label)))])
  }
  const draw = () => {
    if (!figure) return
    const lines = read("lines"), {chosen, target} = read("payload") ?? {}
    if (lines !== drawn) drawLines(drawn = lines)
    for (const name of ["sweep-chosen", "curve-chosen"]) put(name, chosen ?? {})
    put("sweep-guide", target && lines ? {x: [lines.box[0], lines.box[2]], y: [target, target]} : {})
    caption.classList.toggle("untargeted", !target)
    if (!lines) return
    // The axis fits the lines, and stretches to keep the target and the pair in view.
    const [left, bottom, right, top] = lines.box, marks = [...chosen?.y ?? [], ...target ? [target] : []]
    const low = Math.min(bottom, ...marks), high = Math.max(top, ...marks), margin = 0.06 * (high - low)
    figure.look([left, low < bottom ? low - margin : bottom, right, high > top ? high + margin : top])
  }
  const read = readings(model, ["lines", "payload"], afterPaint(draw))
  embed(model, holder, (next) => {
    ;[figure, drawn] = [next, undefined]
    draw()
  })
  return h(".stack", {}, caption, holder)
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.PlotPayload>} */
export function replay(page) {
  const frameOf = (cut) => (cut ? Number(cut.split("-")[1]) : null)
  return {
    actions: {
      preview: (cut) => page.change({preview: frameOf(cut)}),
      pick: (cut) => page.change({preview: null, target: page.targets()[frameOf(cut)]}),
    },
    restore: (own) => ({...own, target: page.settings.overview ? null : page.settings.target}),
  }
}
