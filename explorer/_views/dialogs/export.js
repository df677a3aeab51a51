import {connect, h, keep, modal, say} from "../../_wiring/component.js"

function copier(label, field) {
  const button = h("button", {onclick: async () => {
    field.select()
    // The clipboard API exists only on loopback and HTTPS, and a classroom has neither.
    await (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).catch(() => document.execCommand("copy"))
    button.textContent = "Copied"
    setTimeout(() => (button.textContent = label), 1500)
  }}, label)
  return button
}

/** @type {Render<Py.ExportPayload | Py.Shut>} */
export function render({model}) {
  // A small file is saved before the second click of a double click comes.
  const once = (action, value) => (event) => event.detail > 1 || send(action, value)
  const address = h("input.grow", {type: "text", readonly: true, "aria-label": "Link"})
  const link = h("section", {}, h("h3", {}, "Link to this view"), h(".row", {}, address, copier("Copy link", address)))
  const files = h(".files")
  const bars = h("div")
  const code = h("textarea", {readonly: true, rows: 6, wrap: "off", "aria-label": "Python lines"})
  const saving = h("section", {}, h("h3", {}, "Save"), files,
    h("p.muted.small", {}, "Each file carries its parameters and the source of the data."))
  const about = h("p.muted.small.grow")
  const publish = h("button", {value: "page", onclick: once("publish")}, "Publish")
  const dropped = h("p.warn.small.dropped")
  const publishing = h("section", {}, h("h3", {}, "A page that needs no server"), h(".row", {}, about, publish), dropped)
  const python = h("section", {}, h(".row", {}, h("h3.grow", {}, "Reproduce it in Python"), copier("Copy code", code)), code)
  const error = h("p.warn", {role: "alert"})
  const dialog = modal(() => send("dialog", ""), link, saving, publishing, bars, error, python)
  const send = connect(model, (view) => {
    if (view.open) {
      // In a notebook, the address is the notebook's own.
      link.hidden = !view.query || !document.querySelector("meta[name=twosides-page]")
      address.value = `${location.origin}${location.pathname}?${view.query}`
      keep(files, view.groups, ([group, items]) => h(".row", {}, h("span.grow", {}, group),
        items.map(([key, label]) => h("button", {value: key, "aria-label": `${group} as ${label}`, onclick: once("save", key)}, label))))
      const buttons = [...files.querySelectorAll("button"), publish]
      for (const button of buttons) button.disabled = button.value in view.running
      const slow = buttons.map(({value}) => value).filter((key) => view.running[key])
      about.textContent = view.publishing
      say(dropped, view.dropped)
      publishing.hidden = !view.publishing
      bars.hidden = !slow.length
      keep(bars, slow, (key) => h(".row", {}, h("progress.grow", {"aria-label": "Export progress"}),
        h("button.link", {onclick: once("cancel", key)}, "Cancel")))
      slow.forEach((key, i) => (bars.children[i].firstChild.value = view.running[key]))
      if (code.value !== view.snippet) code.value = view.snippet
      saving.hidden = python.hidden = !view.snippet
      say(error, view.error)
    }
    dialog.set(view.open, "Share and export")
  })
  model.on("msg:custom", ({name, mime, content}) => {
    const bytes = Uint8Array.from(atob(content), (c) => c.charCodeAt(0))
    const href = URL.createObjectURL(new Blob([bytes], {type: mime}))
    h("a", {href, download: name}).click()
    setTimeout(() => URL.revokeObjectURL(href), 60000)
  })
  return dialog
}
