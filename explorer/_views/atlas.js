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
  const [count, symbol] = [h("span.grow.clip", {title: "Tight pairs of some weight come first"}), h("span.figure", {title: "The ratio: 0 is perfect"})]
  const head = h(".head.row.small.muted", {}, count, symbol,
    h("span.figure", {title: "The pair’s share of the whole graph"}, "Volume"))
  const list = h("ol", {"aria-label": "Ranked pairs"})
  const more = h("button.link.more", {onclick: () => send("more")}, "Show more")
  const rest = h("p.muted.small.more")
  const shade = h("select", {"aria-label": "Shade the map by", onchange: () => send("shade", shade.value)})
  const kept = h("input", {type: "checkbox", onchange: () => send("keep", kept.checked)})
  const results = h(".stack.grow", {hidden: true}, head, h(".scroll", {}, list, more, rest),
    h(".shade.row.small", {}, h("label.row.grow", {}, "Shade by", shade),
      h("label.row", {title: "Keep the shading when you leave this tab"}, kept, "Keep on")))

  const item = (/** @type {Py.AtlasRow} */ row) => h("li", {}, h("button.pair", {
    "data-seed": row.seed, "data-rank": row.rank, onclick: () => send("open", row.seed),
    title: [...row.sides.map(([, , names]) => names),
      `Volume ${row.volume}. Found from ${row.name}` + (row.seeds > 1 ? `, and much the same from ${row.seeds - 1} more.` : ".")].join("\n"),
  },
  h("span.rank.muted", {}, row.rank),
  h("span.grow", {},
    row.sides.map(([side, size, names]) =>
      h("span.row", {}, h(`span.dot.${side}`), h("span.clip", {}, names),
        size > 1 && h("span.muted.small", {}, `(${size.toLocaleString("en")})`))),
    row.flaw && h("span.chip.warn.small", {}, row.flaw)),
  h("b.figure", {}, row.ratio), h("span.figure", {}, row.share)))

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
    count.textContent = `${atlas.count}, heavy and tight first`
    symbol.textContent = atlas.symbol
    keep(list, atlas.rows, item)
    for (const {firstChild: button} of list.children)
      button.setAttribute("aria-current", Number(button.dataset.rank) === atlas.current)
    more.hidden = !atlas.more
    say(rest, !atlas.more && atlas.unlisted && `The command “twosides atlas” lists the other ${atlas.unlisted.toLocaleString("en")} too.`)
    keep(shade, atlas.shades, ([value, text]) => h("option", {value}, text))
    shade.value = atlas.shade
    kept.checked = atlas.keep
  })
  return h(".stack", {}, offer, running, note, results)
}
