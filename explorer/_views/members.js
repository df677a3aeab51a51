export function render({model}) {
  const head = h("tr")
  const body = h("tbody", {onmouseleave: () => point(null)})
  const more = h("button.link.more", {onclick: () => send("more")})
  const why = h("section.why", {hidden: true, "aria-label": "Why it is here"})
  const point = throttled((id) => send("point", id), 40)
  let selected = null
  const select = (id) => send("change", {member: id === selected ? null : id})

  const send = connect(model, (view) => {
    const columns = view.total ? [
      ["name", view.place[0].toUpperCase() + view.place.slice(1), "Sort by name"],
      ["side", "Side", "Sort by side"],
      ["to_other_side", "Across", "Weight to the other side"],
      ["elsewhere", "Elsewhere", "Weight to outsiders and to its own side"],
    ] : []
    keep(head, columns, ([column, label, title]) =>
      h(`th.${column}`, {}, h("button.link", {title, onclick: () => send("sort", column)}, label)))
    columns.forEach(([column], i) => head.children[i].setAttribute("aria-sort",
      column !== view.order[0] ? "none" : view.order[1] ? "descending" : "ascending"))
    keep(body, view.rows.map((row) => [...row, row[0] === view.seed, view.sides[row[2]]]),
      ([id, name, side, across, elsewhere, seed, sideName]) =>
        h("tr", {
          tabindex: 0, "data-id": id, "data-side": side, onclick: () => select(id),
          onmouseenter: () => point(id), onfocus: () => point(id), onblur: () => point(null),
          onkeydown: (event) => event.key === "Enter" && select(id),
        },
        h("td.clip", {title: name}, name, seed && h("span.muted", {title: "The seed"}, " ★")),
        h("td", {title: sideName}, h(`span.dot.${side}`), side === "left" ? " L" : " R"),
        h("td", {}, across), h("td", {}, elsewhere)))
    selected = view.why?.id ?? null
    for (const row of body.children) row.setAttribute("aria-selected", row.dataset.id === selected)
    more.hidden = view.rows.length === view.total
    more.textContent = `${view.rows.length} of ${view.total.toLocaleString("en")} shown. Show more`
    hint.textContent = view.total ? "Click a row to see why it is here." : "No pair to list."
    hint.hidden = !!view.why
    why.hidden = !view.why
    if (!view.why) return
    fill(why,
      h(".row", {}, h("b.grow.clip", {}, view.why.name),
        selected !== view.seed && h("button.link", {onclick: () => send("change", {seed: selected})}, "Make it the seed"),
        h("button.link", {"aria-label": "Close", onclick: () => select(selected)}, "✕")),
      h("p.muted.small", {}, view.why.text),
      view.why.ties.map((tie) => h(".tie", {},
        h(".row", {}, h(`span.dot.${tie.side || "outside"}`, {title: tie.side || "not in the pair"}),
          h("span.grow.clip", {}, tie.way + tie.name), tie.weight),
        tie.events && h("p.muted.small", {}, tie.events))))
    body.querySelector("[aria-selected=true]")?.scrollIntoView({block: "nearest", container: "nearest"})
  })
  const hint = h("p.muted.small.hint")
  return h(".stack", {}, h(".scroll", {}, h("table", {}, h("thead", {}, head), body), more), hint, why)
}
