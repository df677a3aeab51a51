import {h, keep} from "../_wiring/component.js"

// Exact for counts, three figures for the rest, and from a million on as 1.46M.
export function shortNumber(value) {
  const [letter, size] = Object.entries({T: 1e12, B: 1e9, M: 1e6}).find(([, size]) => Math.abs(value) >= size) ?? ["", 1]
  return (Math.abs(value / size) >= 100 ? WHOLE : THREE).format(value / size).replace("-", "−") + letter
}
const WHOLE = new Intl.NumberFormat("en", {maximumFractionDigits: 0})
const THREE = new Intl.NumberFormat("en", {maximumSignificantDigits: 3})

// The first rows in an order. A text is compared without its case and its mark of direction.
export function firstRows(rows, at, descending, limit) {
  const keyed = rows.map((row) => [typeof row[at] === "string" ? row[at].toUpperCase().toLowerCase().replace("\u2068", "") : row[at], row])
  keyed.sort(([a], [b]) => (Number(a > b) - Number(a < b)) * (descending ? -1 : 1))
  return keyed.slice(0, limit).map(([, row]) => row)
}

// A table that sorts and pages its rows. A row is an id, a value for each column, and whatever
// else `line` needs to build it. A column is a name, a label and a hint. `wanted` is a column's
// name, whether it descends, and a number of rows. Where the rows are only the first of `total`,
// `ask` must fetch the first in the new order.
export function sortableTable(kind, line, ask = (_) => {}) {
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

// Gives the function that builds a place's row. `pins` gives the view's, or nothing if it has no menu.
export function placeRows(point, menu, pins) {
  return (id, name, attributes, choose, tags, ...cells) =>
    h("tr", {
      tabindex: 0, "data-id": id, ...attributes, onclick: choose,
      onmouseenter: () => point(id), onmouseleave: () => point(null), onfocus: () => point(id), onblur: () => point(null),
      onkeydown: (event) => event.key === "Enter" && event.target.matches("tr") && (event.preventDefault(), choose(event)),
    }, h("td.name", {}, name, tags), cells,
    h("td.act", {}, pins() && h("button.link", {"aria-label": `Pin ${name}`, title: "Pin it, keep it out, or add it to the seed", onclick: (event) => {
      event.stopPropagation()
      menu.open(id, name, pins(), event)
    }}, "⋯")))
}

export function tag(text, title) {
  return [" ", h("span.tag.small", {title}, text)]
}

// A member's side, in colour and in a word.
export function sideCell(side, words, worded = true) {
  return h("td.side", {title: side ? `In the pair: ${words[side]}` : "Not in the pair"},
    side && [h(`span.dot.${side}`), worded && ` ${words[side].replace("destination", "dest.")}`])
}
