import {connect, h, keep, modal, say} from "../../_wiring/component.js"
import {catchDrops, picker, sender} from "./transfer.js"

const FORMATS = "CSV, TSV, text, Excel, Parquet, JSON, GraphML, GEXF, GDF, GML, Pajek, METIS, Stata, Matrix Market or .npz, also zipped"

function control(/** @type {Py.Control} */ {name, column, label, about, kind, value, choices, asked}, choose) {
  const common = {name, "aria-label": label}
  const field = asked ? "label.field.asked" : "label.field"
  if (kind === "tick") {
    const box = h("input", {...common, type: "checkbox", checked: !!value, onchange: () => choose(name, box.checked)})
    return h(`${field}.tick`, {title: about}, box, label)
  }
  const input = kind === "number"
    ? h("input", {...common, type: "number", min: 0, value, onchange: () => choose(name, input.value || null)})
    : h("select", {...common, onchange: () => choose(name, choices[input.value][0], column)},
      value === null && h("option", {disabled: true, selected: true}, asked ? "Choose…" : "Automatic"),
      choices.map(([choice, words], i) => h("option", {value: i, selected: choice === value}, `${words}`)))
  return h(field, {title: about}, h("span", {}, label), input)
}

function firstRows(/** @type {Partial<Py.Preview>} */ {columns, roles, rows, marked}) {
  const cell = (tag, i, ...content) => h(roles[i] ? `${tag}.${roles[i]}` : tag, {}, ...content)
  // In a wide table the columns in use would be out of sight.
  const order = [...columns.keys()].sort((a, b) => columns.length > 5 ? Number(!roles[a]) - Number(!roles[b]) : 0)
  return h("table", {},
    h("thead", {}, h("tr", {}, order.map((i) =>
      cell("th", i, roles.some(Boolean) && h(".role", {}, roles[i] || "other"), columns[i])))),
    h("tbody", {}, rows.map((row, at) => h(marked && !at ? "tr.read" : "tr", {}, order.map((i) => cell("td", i, row[i]))))))
}

/** @type {Render<Py.UploadPayload>} */
export function render({model}) {
  let allowed = false
  const act = (action) => () => send(action)
  const transfers = sender((action, value) => send(action, value))
  const pickData = picker("Data file", "", transfers.offer)
  const pickPlaces = picker("Places file", "places", transfers.offer)

  const limit = h("span")
  const zone = h(".zone", {},
    h("h3", {}, "Drop your file here"),
    h("p.muted", {}, "A table of sources and targets, a matrix of flows, or a graph."),
    h("button.primary", {onclick: () => pickData.click()}, "Choose a file…"),
    h("p.muted.small", {}, FORMATS, ". ", limit),
    h("p.muted.small", {}, "Countries, US states and US counties find their map by themselves. ",
      "For other places, add a table with latitude and longitude, or a file of shapes."))
  const files = h(".files.row.wrap")
  const error = h("p.warn", {role: "alert"})
  const answers = h(".answers", {role: "group", "aria-label": "Answers"})
  const traits = h(".answers")
  const reading = h(".reading.row", {role: "status"})
  const counts = h(".counts.row.wrap")
  const table = h(".rows", {tabindex: 0, role: "region", "aria-label": "The first rows"})
  const notes = h("ul.notes", {"aria-label": "What was assumed"})
  const main = h(".fields")
  const rest = h(".fields")
  const more = h("details", {}, h("summary", {}, "More choices"), rest)
  const reset = h("button.link", {onclick: act("reset")}, "Back to the guesses")
  const choices = h(".choices", {}, main, more, reset)
  const body = h(".preview", {}, h(".found", {}, reading, counts, table, notes), choices)
  const bar = h("progress", {"aria-label": "Progress"})
  const doing = h("span.muted.small.clip")
  const progress = h(".row.grow", {}, bar, doing, h("button", {onclick: act("stop")}, "Stop"))
  const again = h("button", {onclick: act("again")}, "Read it again")
  const cancel = h("button", {onclick: act("close")}, "Cancel")
  const open = h("button.primary", {onclick: act("open")}, "Open")
  const dialog = modal(act("close"), files, zone, error, traits, answers, body,
    h("footer.row", {}, h(".row.grow", {}, progress, again), cancel, open))
  const veil = h(".veil", {hidden: true}, h("span", {}, "Drop the file to open it"))

  const link = (text, onclick, label) => h("button.link", {onclick, "aria-label": label}, text)
  const drawFiles = (/** @type {Py.UploadPayload} */ view) => keep(files, [[view.data, view.places, view.spare]], ([data, places, spare]) => [
    data && h(".file.row", {}, h("span.muted", {}, "Edges"), h("b.clip", {}, data),
      link("Change", () => pickData.click(), "Change the data file")),
    h(".file.row", {}, h("span.muted", {}, "Places"), places && h("b.clip", {}, places),
      places ? link("Remove", act("drop_places"), "Remove the places") : link("Add a file…", () => pickPlaces.click())),
    places && link(data ? "Swap the two" : "These are my edges", act("swap")),
    spare && link(`Switch to ${spare}`, act("switch")),
  ])
  const drawPreview = (/** @type {Py.Preview} */ preview) => {
    const focused = /** @type {ShadowRoot} */ (dialog.getRootNode()).activeElement?.ariaLabel
    const choose = (name, value, column) => send("option", {name, value, column})
    keep(reading, [{text: preview.one_row, turned: preview.turned}], ({text, turned}) => [h("b.grow", {}, text),
      turned !== null && h("button", {name: "reverse", "aria-label": "Turn the direction round", onclick: () => choose("reverse", !turned)}, "⇄ Turn it round")])
    reading.hidden = !preview.one_row
    keep(counts, preview.counts, (text) => h("span.chip", {}, text))
    keep(table, [{columns: preview.columns, roles: preview.roles, rows: preview.rows, marked: preview.marked}], firstRows)
    keep(notes, preview.notes, (text) => h("li", {}, text))
    keep(main, preview.controls.filter((c) => c.main), (c) => control(c, choose))
    keep(rest, preview.controls.filter((c) => !c.main), (c) => control(c, choose))
    counts.hidden = !preview.counts.length
    table.hidden = !preview.columns.length
    more.hidden = !rest.children.length
    reset.hidden = !preview.corrected
    if (focused) /** @type {HTMLElement[]} */ ([...body.querySelectorAll("[name]")]).find((field) => field.ariaLabel === focused)?.focus()
  }

  const send = connect(model, (view) => {
    allowed = view.allowed
    transfers.serve(view.wanted, view.piece)
    const {preview, running} = view
    limit.textContent = `Up to ${view.limit}.`
    zone.hidden = !!(view.data || running)
    files.hidden = !view.data && !view.places
    drawFiles(view)
    say(error, view.error || (!view.stale && preview?.error))
    keep(answers, (!view.stale && preview?.answers) || [], ([label, outcome], i) =>
      h("button", {onclick: () => send("answer", i)}, h("b", {}, label), h("span.muted.small", {}, outcome)))
    keep(traits, view.traits_for ? [view.traits_for] : [], (title) => h("button.primary", {onclick: act("traits")},
      h("b", {}, "Use it as traits"), h("span.small", {}, `It has a row for each place of “${title}”, and may say what parts two sides.`)))
    traits.hidden = !view.traits_for
    answers.hidden = !answers.children.length
    body.hidden = !preview || !(preview.columns.length || preview.controls.length)
    body.classList.toggle("stale", view.stale)
    dialog.classList.toggle("wide", !body.hidden)
    if (preview) drawPreview(preview)
    progress.hidden = !running
    cancel.hidden = !!running
    if (running) [doing.textContent, bar.value] = [running[0], running[1] ?? 0]
    again.hidden = !view.stale || !!running
    open.hidden = !view.data
    open.disabled = !view.ready || !!running
    dialog.set(view.open, "Open your file")
  })

  const root = h("div", {}, dialog, veil, pickData, pickPlaces)
  const hover = (on) => {
    veil.hidden = !on || dialog.open
    dialog.classList.toggle("hovered", on)
  }
  const listen = () => {
    const area = JSON.parse(model.payload).page ? document : /** @type {ShadowRoot} */ (root.getRootNode()).host?.closest(".explorer")
    if (area) catchDrops(area, () => allowed, transfers.offer, hover)
    else requestAnimationFrame(listen)
  }
  listen()
  return root
}
