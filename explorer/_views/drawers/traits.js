import {afterPaint, connect, fill, h, throttled} from "../../_wiring/component.js"

/** @type {Render<Py.TraitsPayload>} */
export function render({model}) {
  const hint = h("span.muted.small.grow.clip"), strips = h(".scroll"), key = h("span.row.small")
  const point = throttled((id) => send("point", id), 40)
  let usual = ""
  const show = (id, words) => {
    hint.textContent = words || usual
    hint.classList.toggle("muted", !words)
    point(id)
  }
  const strip = (/** @type {Py.Strip} */ {label, sides, category, stands_out, places, ticks, dots}) => {
    // The members of one category would lie on one spot.
    const spread = (rank) => category ? ((rank * .618 + .5) % 1 - .5) * .8 / ticks.length : 0
    return h(stands_out ? ".strip.told" : ".strip", {role: "img", "aria-label": `${label} ${category}: ${sides.join(" against ")}`},
      h(".name", {}, h(".clip", {title: label}, label),
        h(".row.small", {}, sides.map((value, side) => [h(`span.dot.${SIDES[side]}`), value]), h("span.clip", {}, category))),
      h(".axis", {},
        h(category ? ".all.kinds" : ".all", {}, places.map((share) => h("i", {style: `height: ${100 * Math.sqrt(share)}%`}))),
        ticks.map(([at, words]) => h("span.tick", {style: `left: ${100 * at}%`}, words)),
        dots.map(([id, side, at, size, words], rank) => h(`span.member.${SIDES[side]}`, {
          "data-id": id, style: `left: ${100 * (at + spread(rank))}%; --size: ${5 + 15 * Math.sqrt(size)}px`,
          onpointerenter: () => show(id, words), onpointerleave: () => show(null),
        }))))
  }
  const send = connect(model, afterPaint((/** @type {Py.TraitsPayload} */ view) => {
    hint.textContent = hint.title = usual = view.hint
    fill(key, view.strips.length > 0 && view.sides.map((name, side) => [h(`span.dot.${SIDES[side]}`), name]))
    fill(strips, view.strips.map(strip), view.flow && h("p.strip.muted.small", {}, view.flow))
  }))
  return h(".stack", {},
    h(".row.top", {}, h("b", {}, "Traits"), key, hint,
      h("button.link", {"aria-label": "Close", onclick: () => send("change", {drawer: ""})}, "✕")), strips)
}

const SIDES = ["left", "right"]
