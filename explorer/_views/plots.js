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
  const holder = h(".holder", {onpointermove: (event) => point(nearest(event)), onpointerleave: () => point(null)})
  const send = actions(model)

  const nearest = (event) => {
    if (!figure || !drawn) return null
    const {left, top} = holder.getBoundingClientRect(), {x_scale, y_scale} = figure.view.frame
    let best = null
    for (const [name, {x, y, index}] of Object.entries(drawn.sources)) {
      index?.forEach((number, i) => {
        const away = Math.hypot(3 * (left + x_scale.compute(x[i]) - event.clientX), top + y_scale.compute(y[i]) - event.clientY)
        if (number !== null && !(best?.away <= away)) best = {away, cut: `${name}-${number}`, x: x[i], y: y[i]}
      })
    }
    return best
  }
  const point = (best) => {
    if (!figure || (best?.cut ?? "") === pointed) return
    pointed = best?.cut ?? ""
    figure.put("marker", best ? {x: [best.x], y: [best.y], index: [0]} : {})
    clearTimeout(timer)
    timer = setTimeout(() => send("preview", pointed), 15)
  }
  onClick(holder, (event) => {
    const best = nearest(event)
    clearTimeout(timer)
    if (best) send("pick", best.cut)
  })

  const put = (name, {x = [], y = [], index = x.map(() => 0)} = {}) => figure.named(name) && figure.put(name, {x, y, index})
  const drawLines = (/** @type {Py.PlotLines} */ lines) => {
    for (const name of ["sweep", "frontier", "sweep-natural", "curve", "curve-guide"]) put(name, lines?.sources[name])
    // The curve starts at the origin, and is flat once all the mass is counted.
    const {x, y} = lines?.sources.curve ?? {}
    put("curve-ends", x && {x: [0, x[0], NaN, x.at(-1), lines.box[2]], y: [0, y[0], NaN, y.at(-1), y.at(-1)]})
    if (!lines) return
    figure.look(lines.box)
    figure.named("up").axis_label = lines.label
    if (lines.ticks) figure.named("across").ticker.ticks = lines.ticks
    figure.named("sweep-steps")?.setv({visible: !lines.loose})
    keep(caption, [[lines.title, lines.about, lines.lesson, lines.keys]], ([title, about, lesson, keys]) => [
      h(".row", {}, h("b.grow.clip", {title: about}, title),
        lesson && h("a.small", {href: `?lesson=${lesson}`, target: "_blank", title: about}, "How to read this")),
      h(".row.keys.small.muted", {}, keys.map(([kind, label]) => h("span.row", {}, h(`i.${kind}`), label)))])
  }
  const draw = () => {
    if (!figure) return
    const lines = read("lines"), {chosen, target} = read("payload") ?? {}
    if (lines !== drawn) drawLines(drawn = lines)
    for (const name of ["sweep-chosen", "curve-chosen"]) put(name, chosen ?? {})
    put("sweep-guide", target && lines ? {x: [lines.box[0], lines.box[2]], y: [target, target]} : {})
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
    restore: (own) => ({...own, target: page.settings.target}),
  }
}
