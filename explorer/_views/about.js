import {connect, fill, h} from "../_wiring/component.js"

/** @type {Render<Py.AboutPayload>} */
export function render({model}) {
  const root = h(".scroll")
  connect(model, (view) => fill(root, view.sections.map(([title, lines]) =>
    lines.some(Boolean) && h("section", {}, h("h3", {}, title), lines.map((line) => line && h("p.muted", {}, line))))))
  return h(".stack", {}, root)
}
