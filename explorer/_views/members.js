import {afterPaint, connect, fill, h, keep, throttled} from "../_wiring/component.js"
import {placeMenu} from "./place_menu.js"
import {placeRows, shortNumber, sideCell, sortableTable, tag} from "./table.js"

/** @type {Render<Py.MembersPayload>} */
export function render({model}) {
  const why = h("section.why", {hidden: true, "aria-label": "Why it is here"})
  const point = throttled((id) => send("point", id), 40)
  let selected = null
  const select = (id) => send("change", shown.pins ? {member: id === selected ? null : id} : {seed: id})

  /** @type {Py.MembersPayload} */
  let shown = null
  const outsiders = h("tbody")
  const outside = h("table.outsiders", {"aria-label": "Most tied outside the pair"},
    h("caption.muted", {}, h("span.dot.outside"), " Most tied outside the pair"), outsiders)
  const menu = placeMenu((action, value) => send(action, value))
  const line = placeRows(point, menu, () => shown.pins)

  const members = sortableTable("members", ([id, name, side, across, elsewhere, seed, support, pin]) =>
    line(id, name, {"data-side": side, class: support && "doubtful"}, () => select(id),
      [seed && h("span.muted", {title: "The seed"}, " ★"), pin && tag("pinned"),
        support && tag("doubtful", `It keeps its side in ${support} of graphs redrawn with noise`)],
      sideCell(side, shown.sides),
      h("td", {}, shortNumber(across)), h("td", {}, shortNumber(elsewhere))),
  (wanted) => send("want", wanted))
  const {body} = members

  const send = connect(model, afterPaint((/** @type {Py.MembersPayload} */ view) => {
    shown = view
    const pinned = (id) => ["left", "right"].some((side) => view.pins?.[side]?.includes(id))
    members.show({
      total: view.total, wanted: view.wanted,
      rows: view.rows.map((row) => [...row, row[0] === view.seed, view.doubtful[row[0]], pinned(row[0])]),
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
  return h(".stack", {}, h(".scroll", {}, members.elements, outside), hint, why, menu)
}

// Each side's weights across in one frame, by node, from the gains of the frames up to it.
export function weightsAcross(pairs, gains, frame) {
  const across = [[], []]
  pairs.slice(0, frame + 1).forEach((pair, at) => pair.forEach((nodes, side) =>
    nodes.forEach((n, i) => (across[side][n] = (across[side][n] ?? 0) + gains[at][side][i]))))
  return across
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.MembersPayload, {brief: string[], totals: number[][], gains: number[][][], outside: [number, number, boolean][]}>} */
export function replay(page) {
  return {
    actions: {point: (pointed) => page.change({pointed})},
    restore({brief, totals, gains, outside, ...own}, frame) {
      const across = weightsAcross(page.pairs(), gains, frame)
      const rows = page.pairs()[frame].flatMap((nodes, side) => nodes.map(/** @returns {Py.MembersPayload["rows"][0]} */ (n) => {
        const total = totals[side][n], rest = total - across[side][n]
        return [page.ids[n], brief[n], side ? "right" : "left", across[side][n], rest > 1e-8 * total ? rest : 0]
      }))
      return {...own, rows, total: rows.length, outside: outside.map(([n, ...rest]) => [page.ids[n], brief[n], ...rest])}
    },
  }
}
