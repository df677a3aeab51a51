import {connect, fill, h, keep} from "../_wiring/component.js"

function searchBox(model, send, live) {
  let found = []
  let at = -1  // the match that Enter takes
  let foundFor = null
  let entered = null
  const list = h("ul", {id: "places", role: "listbox", hidden: true})
  const input = h("input", {
    type: "search", role: "combobox", "aria-label": "Search for a place", "aria-controls": "places",
    "aria-autocomplete": "list", autocomplete: "off", spellcheck: "false",
  })
  const draw = (open) => {
    list.hidden = !open
    input.setAttribute("aria-expanded", open)
    input.setAttribute("aria-activedescendant", at < 0 ? "" : `place-${at}`)
    fill(list, found.length > 0 && !found[0][2] && h("li.muted", {role: "presentation"}, "No match. Did you mean…"), found.map(([id, name, , hint, within], i) =>
      h("li.row", {id: `place-${i}`, role: "option", "aria-selected": `${i === at}`,
        onmousedown: (event) => choose(found[i], event.shiftKey || event.target.matches(".add"))},
        h("span.grow.clip", {}, name), (hint || id !== name) && h("span.muted.small.clip", {}, hint || id),
        live && !within && h("span.add", {title: "Add it to the seed (Shift+Enter)", "aria-hidden": true}, "+"))),
      !found.length && h("li.muted", {}, "Nothing matches"))
  }
  const choose = (match, adding) => {
    if (match?.[4]) send("change", {within: [match[0]], overview: true})
    else if (match && adding && live) send("join", [match[0]])
    else send("choose", match?.[0] ?? input.value)
    if (match) [input.value, foundFor] = ["", null]
    draw(false)
  }
  const enter = (event) => {
    // Enter may come before the matches for the last letter.
    entered = foundFor === input.value ? null : event
    if (!entered) choose(found[at], event.shiftKey)
  }
  input.oninput = () => (input.value.trim() ? send("search", input.value) : draw(false))
  input.onblur = () => draw(false)
  input.onkeydown = (event) => {
    event.stopPropagation()
    const step = {ArrowDown: 1, ArrowUp: -1}[event.key]
    if (step && found.length && input.value) {
      at = ((at < 0 && step < 0 ? 0 : at) + step + found.length) % found.length
      draw(true)
      event.preventDefault()
    } else if (event.key === "Enter" && input.value.trim()) enter(event)
    else if (event.key === "Escape") draw(false)
  }
  model.on("msg:custom", (reply) => {
    if (reply.text !== input.value) return
    ;[found, foundFor, at] = [reply.found, reply.text, reply.found[0]?.[2] ? 0 : -1]
    draw(true)
    if (entered) enter(entered)
  })
  return {search: h(".search", {}, input, list), input}
}

const option = ([value, held]) => Array.isArray(held) ? h("optgroup", {label: value}, held.map(option)) : h("option", {value}, held)

/** @type {Render<Py.HeaderPayload>} */
export function render({model}) {
  const {page, title, citation} = JSON.parse(model.payload)
  let dark = false
  const data = h("select", {"aria-label": "Data set", onchange: () => send("data", data.value)})
  const level = h("select.level", {"aria-label": "Level", onchange: () => send("level", level.value)})
  const open = h("button", {onclick: () => send("dialog", "open")}, "Open your file…")
  const theme = h("button", {onclick: () => send("change", {theme: dark ? "light" : "dark"})})
  const send = connect(model, (view) => {
    const groups = view.for_study.length ? [["The paper’s data, and simulations", view.for_study]] : []
    keep(data, [...view.options, ...groups], option)
    data.value = view.key
    keep(level, view.levels, option)
    Object.assign(level, {value: view.level, hidden: view.levels.length < 2})
    input.placeholder = `Find a ${view.levels.length > 1 ? "place or region" : view.place}${page ? "  ( / )" : ""}`
    open.hidden = !view.uploads
    dark = view.dark
    theme.textContent = dark ? "Light" : "Dark"
    theme.title = `Switch to the ${theme.textContent.toLowerCase()} theme`
  })
  const {search, input} = searchBox(model, send, citation === undefined)
  if (page) {
    document.addEventListener("keydown", (event) => {
      if (event.key !== "/" || /** @type {Element} */ (event.composedPath()[0]).matches("input:not([type=range]), textarea")) return
      event.preventDefault()
      input.focus()
    })
  }
  const brand = h("span.brand.row", {}, h("span.dot.left"), h("span.dot.right"), "twosides")
  if (citation !== undefined) {  // a published page
    return h(".bar.row.wrap", {}, brand, h("b", {}, title), search,
      h("p.citation.small.muted.grow", {title: citation}, citation), theme)
  }
  return h(".bar.row.wrap", {}, brand,
    data, level, search, h(".grow"), open,
    h("button", {onclick: () => send("dialog", "export")}, "Share…"),
    page && h("a.button", {href: "?lesson=two-sides", target: "_blank"}, "Learn"),
    theme)
}

// The share of their pairs of letters that two texts have in common.
function likeness(one, other) {
  const [a, b] = [one, other].map((text) => new Set(Array.from(text.slice(1), (_, i) => text.slice(i, i + 2))))
  return 2 * [...a].filter((letters) => b.has(letters)).length / (a.size + b.size)
}

// As in finding.py: each id, and whether it is a true match. Those are whole spellings, and then
// names that begin so or have a word that does. The guesses hold the piece, or are like it.
export function matches(spellings, piece) {
  const passing = (test) => spellings.filter(([text, , isId]) => test(text, isId)).sort((a, b) => a[0].length - b[0].length)
  const whole = ` ${piece} `, ids = (rows) => new Set(rows.map(([, id]) => id))
  const sure = ids([
    (t) => t === whole, (t, isId) => !isId && t.startsWith(` ${piece}`), (t, isId) => !isId && t.includes(` ${piece}`),
  ].flatMap(passing))
  const like = sure.size ? [] : spellings.map(([text, id]) => [likeness(text, whole), id]).filter(([share]) => share >= 0.5)
  const guesses = ids([...passing((t) => t.includes(piece)), ...like.sort((a, b) => b[0] - a[0])])
  return piece ? [...new Set([...sure, ...guesses])].slice(0, 8).map((id) => [id, sure.has(id)]) : []
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.HeaderPayload>} */
export function replay(page) {
  const found = (text) => matches(page.spellings, page.folded(text)).map(([id, sure]) => [id, page.name(id), sure])
  const choose = (text) => {
    if (page.resolve(text) !== undefined) return page.choose(text)
    const nearest = found(text).slice(0, 5).map(([, name]) => name).join("; ")
    page.change({notices: [`No ${page.place} is called “${text.slice(0, 80)}”${nearest && `: the nearest matches are ${nearest}`}.`]})
  }
  return {actions: {search: (text) => page.reply({text, found: found(text)}), choose}}
}
