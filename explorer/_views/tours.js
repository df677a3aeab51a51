import {connect, fill, h, keep} from "../_wiring/component.js"

/** @type {Render<Py.ToursPayload>} */
export function render({model}) {
  const choices = h(".choices")
  const reported = h("p.reported")
  const caption = h("p.muted.caption")
  const table = h(".results")
  const send = connect(model, ({groups, missing, tour}) => {
    keep(choices, groups, ([name, labels]) => [
      h("span.muted.small", {}, name),
      ...labels.map((value) => h("button", {value, onclick: () => send("open", value)}, value)),
    ])
    for (const button of choices.querySelectorAll("button")) button.setAttribute("aria-pressed", button.value === tour?.label)
    table.hidden = !tour
    if (!tour) {
      fill(reported, h("b", {}, "The paper’s eight pictures, run again."))
      caption.textContent = "Pick the disputes of the USA in one era, or migration around one state. " +
        "You get the figure that Macgregor and Sun report, and what their method and ours find here." +
        (missing ? " The real data is a separate download." : "")
      return
    }
    fill(reported, `The paper’s Figure ${tour.figure} has `, h("b", {}, tour.reported),
      tour.imbalance && h("span.muted", {}, `, cut imbalance ${tour.imbalance}`))
    caption.textContent = tour.caption && `${tour.caption} Click a result to put it on the map.`
    // The buttons stay while only the choice among them changes, so that focus stays too.
    const rows = tour.rows.map(([method, name, cells]) => ({method, name, cells: cells.map((cell) => cell && {...cell, shown: null})}))
    keep(table, rows, ({method, name, cells}, row) => [
      ...(row ? [] : ["", "Stopped at that figure", "Tightest found"].map((head) => h("span.muted.small.head", {}, head))),
      h("span", {}, name),
      ...cells.map((cell, i) => h("button", {
        disabled: !cell, title: cell?.about, "data-method": method, "data-stop": `${!i}`, onclick: () => send("show", [method, !i]),
      }, cell ? [h("b", {}, cell.ratio), h("span.small", {}, cell.met ? cell.sizes : "not reached")] : "…")),
    ])
    const cells = tour.rows.flatMap(([, , cells]) => cells)
    table.querySelectorAll("button").forEach((button, i) => button.setAttribute("aria-pressed", !!cells[i]?.shown))
  })
  return h(".stack", {}, h(".scroll", {}, choices, reported, table, caption))
}
