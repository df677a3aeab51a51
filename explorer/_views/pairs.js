import {connect, h, keep, say, throttled} from "../_wiring/component.js"

/** @type {Render<Py.PairsPayload>} */
export function render({model}) {
  const light = throttled((number) => send("light", number), 40)
  const [unit, empty] = [h("span"), h("p.muted.small.empty")]
  const list = h("ol", {"aria-label": "Main pairs", onmouseleave: () => light(null)})
  const item = (/** @type {Py.PairRow} */ {number, seed, colours, sides, amount, below, why, about}, link) =>
    h("li", {onmouseenter: () => light(number)}, h("button.pair", {
      "data-seed": seed, disabled: number === null, title: about, style: `--dark: ${colours[0]}; --light: ${colours[1]}`,
      onclick: () => send("open", number), onfocus: () => light(number), onblur: () => light(null),
    },
    h("span.number", {}, number !== null && number + 1),
    h("span.grow", {}, h("b.clip", {}, sides[0]), h("span.clip", {}, `${link} ${sides[1]}`), why && h("span.muted.small.clip", {}, why)),
    h("span.figures", {}, h("b", {}, amount), h("span.muted.small", {}, below))))
  const send = connect(model, (view) => {
    unit.textContent = view.unit
    keep(list, view.rows, (row) => item(row, view.link))
    say(empty, !view.rows.length && view.empty)
  })
  return h(".stack", {}, h(".head.row.small.muted", {}, h("span.grow.clip", {}, "Point to see one; click to open it"), unit),
    h(".scroll", {}, list, empty))
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.PairsPayload>} */
export function replay(page) {
  let rows = []
  return {
    actions: {
      light: (number) => page.change({lit: number in rows ? number : null}),
      open: (number) => page.change({seed: rows[number].seed, target: null}),
    },
    restore: (own) => ({...own, rows: rows = own.rows ?? []}),
  }
}
