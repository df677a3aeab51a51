// Exact for counts, three figures for the rest, and from a hundred million on as 146B.
function shortNumber(value) {
  const [size, letter] = [[1e12, "T"], [1e9, "B"], [1e6, "M"]].find(([size]) => value >= Math.max(size, 1e8)) ?? [1, ""]
  return (value / size >= 100 ? WHOLE : THREE).format(value / size) + letter
}
const WHOLE = new Intl.NumberFormat("en", {maximumFractionDigits: 0})
const THREE = new Intl.NumberFormat("en", {maximumSignificantDigits: 3})

export function render({model}) {
  const head = h("tr")
  const body = h("tbody", {onmouseleave: () => point(null)})
  const more = h("button.link.more", {onclick: () => send("more")})
  const why = h("section.why", {hidden: true, "aria-label": "Why it is here"})
  const point = throttled((id) => send("point", id), 40)
  let selected = null
  const select = (id) => send("change", shown.pins ? {member: id === selected ? null : id} : {seed: id})

  let shown = null
  const outsiders = h("tbody", {onmouseleave: () => point(null)})
  const outside = h("table.outsiders", {"aria-label": "Most tied outside the pair"},
    h("caption.muted", {}, h("span.dot.outside"), " Most tied outside the pair"), outsiders)
  const tag = (text, title) => [" ", h("span.tag.small", {title}, text)]
  const line = (id, name, attributes, choose, tags, ...cells) =>
    h("tr", {
      tabindex: 0, "data-id": id, ...attributes, onclick: choose,
      onmouseenter: () => point(id), onfocus: () => point(id), onblur: () => point(null),
      onkeydown: (event) => event.key === "Enter" && event.target.matches("tr") && (event.preventDefault(), choose(event)),
    }, h("td.name", {}, name, tags), cells,
    h("td.act", {}, shown.pins && h("button.link", {"aria-label": `Pin ${name}`, title: "Pin it, or keep it out", onclick: (event) => {
      event.stopPropagation()
      menu.open(id, name, shown.pins, event)
    }}, "⋯")))

  const send = connect(model, afterPaint((view) => {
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
    shown = view
    const pinned = (id) => ["left", "right"].some((side) => view.pins?.[side]?.includes(id))
    keep(body, view.rows.map((row) => [...row, row[0] === view.seed, view.sides[row[2]], view.doubtful[row[0]], pinned(row[0])]),
      ([id, name, side, across, elsewhere, seed, sideName, support, pin]) =>
        line(id, name, {"data-side": side, class: support && "doubtful"}, () => select(id),
          [seed && h("span.muted", {title: "The seed"}, " ★"), pin && tag("pinned"),
            support && tag("doubtful", `It keeps its side in ${support} of graphs redrawn with noise`)],
          h("td", {title: sideName}, h(`span.dot.${side}`), side === "left" ? " L" : " R"),
          h("td", {}, shortNumber(across)), h("td", {}, shortNumber(elsewhere))))
    outside.hidden = !view.outside.length
    keep(outsiders, view.outside, ([id, name, weight, near]) =>
      line(id, name, {}, (event) => (shown.pins ? menu.open(id, name, shown.pins, event) : select(id)),
        near && tag("nearly in", "It often gets in when the ties are redrawn with noise"),
        h("td", {title: "Its ties with the members"}, shortNumber(weight))))
    selected = view.why?.id ?? null
    for (const row of body.children) row.setAttribute("aria-selected", row.dataset.id === selected)
    more.hidden = view.rows.length === view.total
    more.textContent = `${view.rows.length} of ${view.total.toLocaleString("en")} shown. Show more`
    hint.textContent = !view.total ? "No pair to list." : view.pins ? "Click a row to see why it is here, or ⋯ to pin it." : "Click a row to make it the seed."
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
  }))
  const hint = h("p.muted.small.hint")
  const menu = placeMenu(send)
  return h(".stack", {}, h(".scroll", {}, h("table.members", {}, h("thead", {}, head), body), more, outside), hint, why, menu)
}
