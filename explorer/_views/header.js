import {connect, fill, h, keep} from "../_wiring/component.js"

function searchBox(model, send) {
  let found = []
  let at = 0
  let foundFor = null
  let entered = false
  const list = h("ul", {id: "places", role: "listbox", hidden: true})
  const input = h("input", {
    type: "search", role: "combobox", "aria-label": "Search for a place", "aria-controls": "places",
    "aria-autocomplete": "list", autocomplete: "off", spellcheck: "false",
  })
  const draw = (open) => {
    list.hidden = !open
    input.setAttribute("aria-expanded", open)
    input.setAttribute("aria-activedescendant", `place-${at}`)
    fill(list, found.map(([id, name], i) =>
      h("li.row", {id: `place-${i}`, role: "option", "aria-selected": `${i === at}`, onmousedown: () => choose(id)},
        h("span.grow.clip", {}, name), id !== name && h("span.muted.small", {}, id))),
      !found.length && h("li.muted", {}, "Nothing matches"))
  }
  const choose = (seed) => {
    send("change", {seed})
    input.value = ""
    draw(false)
  }
  const enter = () => {
    // Enter may come before the matches for the last letter.
    entered = foundFor !== input.value
    if (!entered) choose(found.length ? found[at][0] : input.value)
  }
  input.oninput = () => (input.value.trim() ? send("search", input.value) : draw(false))
  input.onblur = () => draw(false)
  input.onkeydown = (event) => {
    event.stopPropagation()
    const step = {ArrowDown: 1, ArrowUp: -1}[event.key]
    if (step && found.length && input.value) {
      at = (at + step + found.length) % found.length
      draw(true)
      event.preventDefault()
    } else if (event.key === "Enter" && input.value.trim()) enter()
    else if (event.key === "Escape") draw(false)
  }
  model.on("msg:custom", (reply) => {
    if (reply.text !== input.value) return
    ;[found, foundFor, at] = [reply.found, reply.text, 0]
    draw(true)
    if (entered) enter()
  })
  return {search: h(".search", {}, input, list), input}
}

/** @type {Render<Py.HeaderPayload>} */
export function render({model}) {
  const {page, title, citation} = JSON.parse(model.payload)
  let dark = false
  const data = h("select", {"aria-label": "Data set", onchange: () => send("data", data.value)})
  const open = h("button", {onclick: () => send("dialog", "open")}, "Open your file…")
  const theme = h("button", {onclick: () => send("change", {theme: dark ? "light" : "dark"})})
  const send = connect(model, (view) => {
    keep(data, view.options, ([value, title]) => h("option", {value}, title))
    data.value = view.key
    input.placeholder = `Find a ${view.place}${page ? "  ( / )" : ""}`
    open.hidden = !view.uploads
    dark = view.dark
    theme.textContent = dark ? "Light" : "Dark"
    theme.title = `Switch to the ${theme.textContent.toLowerCase()} theme`
  })
  const {search, input} = searchBox(model, send)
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
    data, search, h(".grow"), open,
    h("button", {onclick: () => send("dialog", "export")}, "Share…"),
    page && h("a.button", {href: "?lesson=two-sides", target: "_blank"}, "Learn"),
    theme)
}

// Whole names come first, then those that begin so, have a word that does, or hold the piece.
export function matches(spellings, piece) {
  const tests = [(t) => t === ` ${piece} `, (t) => t.startsWith(` ${piece}`), (t) => t.includes(` ${piece}`), (t) => t.includes(piece)]
  const found = tests.flatMap((test) => spellings.filter(([text]) => test(text)).sort((a, b) => a[0].length - b[0].length))
  return piece ? [...new Set(found.map(([, id]) => id))].slice(0, 8) : []
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.HeaderPayload>} */
export function replay(page) {
  const found = (text) => matches(page.spellings, page.folded(text)).map((id) => [id, page.name(id)])
  return {actions: {search: (text) => page.reply({text, found: found(text)})}}
}
