import {connect, h, keep, modal, say} from "../../_wiring/component.js"
import {catchDrops, picker, sender} from "./transfer.js"

const outward = (href, text) => h("a", {href, target: "_blank", rel: "noopener noreferrer"}, text)

// A link to the file itself, or to the page that lists it.
function source(/** @type {Py.DownloadItem} */ {sources, file, yearly}) {
  const last = (href) => new URL(href).pathname.split("/").pop()
  const links = sources.flatMap((href, i) => [i ? " and " : "Save ", outward(href, last(href))])
  if (last(sources[0]).includes(".")) return [...links, " with your browser."]
  return [`Get ${file}${yearly ? " and so on" : ""}, zipped or not, from `, outward(sources[0], new URL(sources[0]).hostname), "."]
}

function single(/** @type {Py.DownloadItem} */ {terms, citation}) {
  return [["Terms", terms], ["Please cite", citation]].map(([title, words]) =>
    h("section", {}, h("h3", {}, title), h("p.muted", {}, words)))
}

function companion(/** @type {Py.DownloadItem} */ item) {
  return h("section", {}, h("h3", {}, "Comes with it"),
    h("p.muted", {}, `${item.title}. ${item.terms} `, item.here ? "It is here already." : ["By hand: ", ...source(item)]))
}

function listed(/** @type {Py.DownloadItem} */ item) {
  return h("section.item", {},
    h(".row", {}, h("h3.grow", {}, item.title), item.here && !item.cause && h("span.chip.here", {}, "✓ Ready")),
    h("p.muted", {}, item.terms),
    h("details.muted.small", {}, h("summary", {}, "Please cite"), item.citation),
    item.cause ? h("p.warn", {role: "alert"}, item.cause, " ", source(item)) : h("p.small", {}, source(item)))
}

/** @type {Render<Py.DownloadPayload | Py.Shut>} */
export function render({model}) {
  let drops = false
  const act = (action) => () => send(action)
  const transfers = sender((action, value) => send(action, value))
  const text = h(".text")
  const ends = [["First year to download"], ["Last year to download", "latest"]].map(([label, placeholder]) =>
    h("input", {type: "number", "aria-label": label, placeholder}))
  const years = h(".row", {}, "Years", ends[0], "to", ends[1])
  const error = h("p.warn", {role: "alert"})
  const stored = h("p.stored", {role: "status"})
  const closed = h("p.muted", {}, "This server does not download data. Ask its owner.")
  const chooser = picker("The publisher's file", "", transfers.offer)
  const [heading, where, folder] = [h("h3"), h("span"), h("code")]
  const dropping = h("span", {}, " Drop it here as it is, or ", h("button.link", {onclick: () => chooser.click()}, "choose it…"))
  const byHand = h("section.zone", {}, heading, h("p", {}, where, dropping),
    h("p.muted.small", {}, "You can also put it in ", folder, " and ", h("button.link", {onclick: act("look")}, "look there now"), "."))
  const label = h("span.muted.small")
  const bar = h("progress", {"aria-label": "Progress"})
  const progress = h(".progress", {}, bar, label)
  const all = h("button.link", {onclick: act("all")}, "Get all the real data…")
  const go = h("button", {onclick: act("go")}, "Go on with what is here")
  const start = h("button.primary", {onclick: () => send("start", years.hidden ? null : ends.map((e) => e.value))})
  const dialog = modal(act("close"), text, years, stored, error, closed, byHand, progress, chooser,
    h("footer.row.wrap", {}, all, h(".grow"), h("button", {onclick: act("close")}, "Cancel"), go, start))

  // The page behind would take the file for the user's own data.
  catchDrops(dialog, () => drops, (files) => drops && transfers.offer(files), (on) => byHand.classList.toggle("hovered", on))

  const draw = (/** @type {Py.DownloadPayload} */ view) => {
    const {items, running} = view
    const several = items.length > 1
    const failed = items.filter((item) => item.cause).length
    const before = text.builtFrom
    drops = view.drops
    transfers.serve(view.wanted, view.piece)
    keep(text, [...items, ...view.companions], (item) => several ? listed(item) : items.includes(item) ? single(item) : companion(item))
    years.hidden = !view.years || !view.allowed
    if (view.years && !dialog.open) {
      ends.forEach((end, i) => Object.assign(end, {min: view.years[0], max: view.years[1], value: i ? "" : view.years[0]}))
    }
    say(error, view.error || (!several && items[0].cause))
    say(stored, view.stored.length && `✓ Stored ${view.stored.slice(0, 4).join(", ")}${view.stored.length > 4 ? ` and ${view.stored.length - 4} more` : ""}.`)
    closed.hidden = view.allowed
    byHand.hidden = !view.allowed
    heading.textContent = several && failed ? `${failed} of ${items.length} downloads failed. Try again, or get the files by hand`
      : several ? "Or get the files by hand" : view.automatic ? "Or get it by hand" : "Get it by hand"
    dialog.classList.toggle("wide", several)
    keep(where, [[several, items[0].sources]], () => several ? "Save each by its link above." : source(items[0]))
    dropping.hidden = !drops
    folder.textContent = view.folder
    progress.hidden = !running
    if (running) [label.textContent, bar.value] = [running[0], running[1] ?? 0]
    all.hidden = several || !view.allowed || !!running
    go.hidden = !(failed || view.error || view.stored.length) || !items.some((item) => item.here) || !!running
    start.hidden = !view.automatic || !view.allowed
    start.disabled = !!running
    start.textContent = several ? "Download all" : "Download"
    if (before !== text.builtFrom) text.querySelector(".warn")?.scrollIntoView({block: "nearest"})
  }
  const send = connect(model, (view) => {
    if (view.open) draw(view)
    dialog.set(view.open, view.open ? view.title : "")
  })
  return dialog
}
