import {connect, h, markKnown} from "../../_wiring/component.js"

/** @type {Render<Py.DrawerPayload>} */
export function render({model}) {
  const title = h("b")
  const hint = h("span.muted.small.grow.clip")
  const send = connect(model, (view) => {
    title.textContent = view.title
    hint.textContent = view.hint
  })
  const [fixed, scrolling] = model.get_child("parts")
  return h(".stack", {onpointerenter: () => markKnown(model), onpointerdown: () => markKnown(model)},
    h(".row.top", {}, title, hint,
      h("button.link", {"aria-label": "Close", onclick: () => send("change", {drawer: ""})}, "✕")),
    h(".fixed", {}, fixed), h(".scroll", {}, scrolling))
}
