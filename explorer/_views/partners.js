import {afterPaint, connect, h, say, throttled} from "../_wiring/component.js"
import {placeMenu} from "./place_menu.js"
import {placeRows, shortNumber, sideCell, sortableTable, tag} from "./table.js"

/** @type {Render<Py.PartnersPayload>} */
export function render({model}) {
  /** @type {Py.PartnersPayload} */
  let shown = null
  let roomy = true
  const menu = placeMenu((action, value) => send(action, value))
  const line = placeRows(throttled((id) => send("point", id), 40), menu, () => shown.pins)
  const cell = (value, column) => {
    const exact = value.toLocaleString("en")
    if (column === "times") {
      return value < 0 ? h("td.muted", {title: "Too few are predicted for a figure"}, "–")
        : h(value > 1.5 ? "td" : "td.muted", {}, `${value.toFixed(value < 9.95 ? 1 : 0)}×`)
    }
    if (["net", "change"].includes(column)) return h("td", {title: exact}, value > 0 ? "+" : "", shortNumber(value))
    return h("td", {title: !value && shown.unnamed ? "None, or too few to be published" : exact}, value ? shortNumber(value) : "–")
  }
  const table = sortableTable("partners", ([id, name, side, ...amounts]) => {
    const [before, after] = amounts, compared = shown.columns[2][0] === "before" && !shown.unnamed
    return line(id, name, {"data-side": side}, () => send("change", {seed: id}),
      compared && !(before && after) && tag(after ? "began" : "ended"),
      sideCell(side, shown.sides, roomy), ...amounts.map((value, i) => cell(value, shown.columns[2 + i][0])))
  }, (wanted) => send("want", wanted))
  const note = h("p.muted.small.more")
  const send = connect(model, afterPaint((/** @type {Py.PartnersPayload} */ view) => {
    roomy = view.columns.length < 5 || (view.columns.length < 6 && view.rows.every((row) => row.slice(3).every((value) => Math.abs(value) < 1e4)))
    table.show(shown = view)
    say(note, view.total ? view.left_out && `This page leaves out ${view.left_out.toLocaleString("en")} lighter partners.` : "No partners to list.")
  }))
  return h(".stack", {}, h(".scroll", {}, table.elements, note), menu)
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.PartnersPayload>} */
export function replay(page) {
  return {actions: {point: (pointed) => page.change({pointed})}}
}
