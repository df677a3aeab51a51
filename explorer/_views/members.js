import {afterPaint, connect, fill, h, keep, throttled} from "../_wiring/component.js"
import {placeMenu} from "./place_menu.js"

// Exact for counts, three figures for the rest, and from a hundred million on as 146B.
export function shortNumber(value) {
  const [letter, size] = Object.entries({T: 1e12, B: 1e9, M: 1e6}).find(([, size]) => value >= Math.max(size, 1e8)) ?? ["", 1]
  return (value / size >= 100 ? WHOLE : THREE).format(value / size) + letter
}
const WHOLE = new Intl.NumberFormat("en", {maximumFractionDigits: 0})
const THREE = new Intl.NumberFormat("en", {maximumSignificantDigits: 3})

// The first rows in an order. A text is compared without its case and its mark of direction.
export function firstRows(rows, at, descending, limit) {
  const keyed = rows.map((row) => [typeof row[at] === "string" ? row[at].toUpperCase().toLowerCase().replace("\u2068", "") : row[at], row])
  keyed.sort(([a], [b]) => Number(a > b) - Number(a < b))
  return (descending ? keyed.reverse() : keyed).slice(0, limit).map(([, row]) => row)
}

// A table that sorts and pages its rows. A row is an id, a value for each column, and whatever
// else `line` needs to build it. A column is a name, a label and a hint. `wanted` is a column's
// name, whether it descends, and a number of rows. Where the rows are only the first of `total`,
// `ask` must fetch the first in the new order.
function sortableTable(kind, line, ask = (_) => {}) {
  let given, wanted
  const head = h("tr"), body = h("tbody")
  const more = h("button.link.more", {onclick: () => want([wanted[0], wanted[1], 4 * wanted[2]])})
  const want = (next) => {
    ask(wanted = next)
    if (given.rows.length === given.total) draw()
  }
  const draw = () => {
    const {columns, rows, total} = given, [column, descending, limit] = wanted
    const at = (name) => 1 + columns.findIndex(([other]) => other === name)
    keep(head, columns, ([name, label, title]) => h(`th.${name}`, {}, h("button.link", {title, onclick: () =>
      want([name, name === wanted[0] ? !wanted[1] : typeof given.rows[0][at(name)] === "number", wanted[2]])}, label)))
    columns.forEach(([name], i) => head.children[i].setAttribute("aria-sort", name !== column ? "none" : descending ? "descending" : "ascending"))
    keep(body, firstRows(rows, at(column), descending, limit), line)
    more.hidden = body.children.length === total
    more.textContent = `${body.children.length} of ${total.toLocaleString("en")} shown. Show more`
  }
  const show = (next) => {
    if (String(next.wanted) !== String(given?.wanted)) wanted = next.wanted
    given = next
    draw()
  }
  return {elements: [h(`table.${kind}`, {}, h("thead", {}, head), body), more], body, show}
}

/** @type {Render<Py.MembersPayload>} */
export function render({model}) {
  const why = h("section.why", {hidden: true, "aria-label": "Why it is here"})
  const point = throttled((id) => send("point", id), 40)
  let selected = null
  const select = (id) => send("change", shown.pins ? {member: id === selected ? null : id} : {seed: id})

  /** @type {Py.MembersPayload} */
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

  const members = sortableTable("members", ([id, name, side, across, elsewhere, seed, sideName, support, pin]) =>
    line(id, name, {"data-side": side, class: support && "doubtful"}, () => select(id),
      [seed && h("span.muted", {title: "The seed"}, " ★"), pin && tag("pinned"),
        support && tag("doubtful", `It keeps its side in ${support} of graphs redrawn with noise`)],
      h("td", {title: sideName}, h(`span.dot.${side}`), side === "left" ? " L" : " R"),
      h("td", {}, shortNumber(across)), h("td", {}, shortNumber(elsewhere))),
  (wanted) => send("want", wanted))
  const {body} = members
  body.onmouseleave = () => point(null)

  const send = connect(model, afterPaint((/** @type {Py.MembersPayload} */ view) => {
    shown = view
    const pinned = (id) => ["left", "right"].some((side) => view.pins?.[side]?.includes(id))
    members.show({
      total: view.total, wanted: view.wanted,
      rows: view.rows.map((row) => [...row, row[0] === view.seed, view.sides[row[2]], view.doubtful[row[0]], pinned(row[0])]),
      columns: view.total ? [
        ["name", view.place[0].toUpperCase() + view.place.slice(1), "Sort by name"],
        ["side", "Side", "Sort by side"],
        ["to_other_side", "Across", "Weight to the other side"],
        ["elsewhere", "Elsewhere", "Weight to outsiders and to its own side"],
      ] : [],
    })
    outside.hidden = !view.outside.length
    keep(outsiders, view.outside, ([id, name, weight, near]) =>
      line(id, name, {}, (event) => (shown.pins ? menu.open(id, name, shown.pins, event) : select(id)),
        near && tag("nearly in", "It often gets in when the ties are redrawn with noise"),
        h("td", {title: "Its ties with the members"}, shortNumber(weight))))
    selected = view.why?.id ?? null
    for (const row of body.children) row.setAttribute("aria-selected", row.dataset.id === selected)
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
    // @ts-expect-error: `container` is newer than these types
    body.querySelector("[aria-selected=true]")?.scrollIntoView({block: "nearest", container: "nearest"})
  }))
  const hint = h("p.muted.small.hint")
  const menu = placeMenu(send)
  return h(".stack", {}, h(".scroll", {}, members.elements, outside), hint, why, menu)
}

// Each side's weights across in one frame, by node, from the gains of the frames up to it.
export function weightsAcross(pairs, gains, frame) {
  const across = [[], []]
  pairs.slice(0, frame + 1).forEach((pair, at) => pair.forEach((nodes, side) =>
    nodes.forEach((n, i) => (across[side][n] = (across[side][n] ?? 0) + gains[at][side][i]))))
  return across
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.MembersPayload, {totals: number[][], gains: number[][][], outside: [number, number, boolean][]}>} */
export function replay(page) {
  return {
    actions: {point: (pointed) => page.change({pointed})},
    restore({totals, gains, outside, ...own}, frame) {
      const across = weightsAcross(page.pairs(), gains, frame)
      const rows = page.pairs()[frame].flatMap((nodes, side) => nodes.map(/** @returns {Py.MembersPayload["rows"][0]} */ (n) => {
        const total = totals[side][n], rest = total - across[side][n]
        return [page.ids[n], page.names[n], side ? "right" : "left", across[side][n], rest > 1e-8 * total ? rest : 0]
      }))
      return {...own, rows, total: rows.length, outside: outside.map(([n, ...rest]) => [page.ids[n], page.names[n], ...rest])}
    },
  }
}
