import {connect, h, keep, say} from "../_wiring/component.js"

/** @type {Render<Py.AtlasPayload>} */
export function render({model}) {
  const [intro, scope, problem] = [h("p"), h("p.muted.small"), h("p.warn")]
  const start = h("button.primary", {onclick: () => send("start")}, "Search from every seed")
  const offer = h(".offer", {hidden: true}, h("h3", {}, "Where should I click?"), intro, scope, problem, start)

  const [bar, words] = [h("progress", {"aria-label": "Atlas progress"}), h("span.grow.clip.small")]
  const running = h(".running.row", {hidden: true}, bar, words,
    h("button.link.small", {onclick: () => send("cancel")}, "Cancel"))

  const advice = h("span.grow")
  const update = h("button.link", {onclick: () => send("start")}, "Update it")
  const note = h(".note.row.small.warn", {hidden: true}, advice, update)
  const [about, made] = [h("p"), h("p.muted.small")]
  const shade = h("select", {"aria-label": "Shade the map by", onchange: () => send("shade", shade.value)})
  const kept = h("input", {type: "checkbox", onchange: () => send("keep", kept.checked)})
  const results = h(".offer", {hidden: true}, about,
    h(".shade.row.wrap", {}, h("label.row", {}, "Shade by", shade),
      h("label.row", {title: "Keep the shading when you leave this tab"}, kept, "Keep on")), made)

  const send = connect(model, ({atlas, progress, ...view}) => {
    offer.hidden = !!atlas
    results.hidden = !atlas
    intro.textContent = view.intro
    scope.textContent = view.scope
    say(problem, view.problem)
    intro.hidden = scope.hidden = !!view.problem
    start.hidden = !!(view.problem || progress)
    running.hidden = !progress || progress[1] === null
    if (!running.hidden) [words.textContent, bar.value] = progress
    note.hidden = !atlas?.advice || !!progress
    if (!atlas) return
    advice.textContent = atlas.advice
    update.hidden = !atlas.stale
    about.textContent = atlas.about
    say(made, !atlas.stale && view.scope)
    keep(shade, atlas.shades, ([value, text]) => h("option", {value}, text))
    shade.value = atlas.shade
    kept.checked = atlas.keep
  })
  return h(".stack", {}, h(".scroll", {}, offer, running, note, results))
}
