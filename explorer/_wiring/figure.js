import {fill, h} from "./component.js"

// Shows the Bokeh figure in `model.figure`, and calls `shown` with each new one.
// It has a document of its own, so nothing that is drawn in it goes to the server.
export function embed(model, holder, shown) {
  let current = null
  let built = Promise.resolve()
  const drop = () => {
    current?.views.clear()
    const at = Bokeh.documents.indexOf(current?.doc)
    if (at >= 0) Bokeh.documents.splice(at, 1)
    current = null
  }
  const build = async () => {
    while (!holder.isConnected) await new Promise(requestAnimationFrame)
    if (current?.text === model.figure) return
    const text = model.figure
    const element = h("div", {style: "height: 100%"})
    holder.append(element)
    const views = await Bokeh.embed.embed_item(JSON.parse(text), element)
    const [view] = views.roots, plot = view.model, doc = plot.document
    drop()
    current = {views, doc, text}
    fill(holder, element)
    view.canvas_view.events_el?.removeAttribute("tabindex")  // a click would ring the figure with dots
    const models = new Map([...doc.all_models].map((one) => [one.name, one]))
    shown({
      plot, view, named: (name) => models.get(name),
      // Replaces a source's columns. Those that are not given are emptied.
      put(name, columns = {}) {
        const source = models.get(name)
        const empty = Object.keys(source.data).map((column) => [column, []])
        if (source.get_length() || Object.values(columns)[0]?.length) source.data = {...Object.fromEntries(empty), ...columns}
      },
      look([left, bottom, right, top]) {
        plot.x_range.setv({start: left, end: right})
        plot.y_range.setv({start: bottom, end: top})
      },
    })
  }
  // One at a time, or the first to finish would take the second's element off the page.
  const rebuild = () => (built = built.then(build, build))
  model.on("figure", rebuild)
  model.on("remove", drop)
  rebuild()
}

// Gives a function that reads these JSON parameters, and calls `draw` once when some change.
/** @type {<M extends Model, N extends keyof M & string>(model: M, names: readonly N[], draw: () => void) => <K extends N>(name: K) => M[K] extends Json<infer T> ? T : never} */
export function readings(model, names, draw) {
  const read = Object.create(null)
  let due = false
  for (const name of names) {
    model.on(name, () => {
      delete read[name]
      if (!due) queueMicrotask(() => ((due = false), draw()))
      due = true
    })
  }
  return (name) => (read[name] ??= JSON.parse(`${model[name]}`))
}

// Calls `clicked` for a press that did not drag.
export function onClick(element, clicked) {
  let down = null
  element.addEventListener("pointerdown", (event) => (down = event.button || event.ctrlKey ? null : event), true)
  element.addEventListener("pointerup", (event) => {
    if (down && Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) < 5) clicked(event)
    down = null
  }, true)
}
