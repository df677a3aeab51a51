export function render({model}) {
  const text = h(".text")
  const ends = ["First year to download", "Last year to download"].map((label) => h("input", {type: "number", "aria-label": label}))
  const years = h(".row", {}, "Years", ends[0], "to", ends[1])
  const error = h("p.warn", {role: "alert"})
  const label = h("span.muted.small")
  const bar = h("progress.grow")
  const progress = h(".row", {}, bar, label)
  const start = h("button.primary", {onclick: () => send("start", years.hidden ? null : ends.map((e) => e.value).join("-"))}, "Download")
  const look = h("button", {onclick: () => send("look")}, "I have put the file there")
  const close = () => send("close")
  const dialog = modal(close, text, years, error, progress,
    h(".row", {}, h(".grow"), h("button", {onclick: close}, "Cancel"), look, start))
  const send = connect(model, (view) => {
    if (view.open) {
      keep(text, [["Terms", view.terms], ["Please cite", view.citation], ["How to get it", view.by_hand]],
        ([title, words]) => words && h("section", {}, h("h3", {}, title), h("p.muted", {}, words)))
      years.hidden = !view.years || !view.allowed
      if (view.years && !dialog.open) {
        ends.forEach((end, i) => Object.assign(end, {min: view.years[0], max: view.years[1], value: view.years[i]}))
      }
      error.hidden = !view.error
      error.textContent = view.error
      progress.hidden = !view.running
      if (view.running) [label.textContent, bar.value] = [view.running[0], view.running[1] ?? 0]
      start.hidden = !view.automatic || !view.allowed
      start.disabled = !!view.running
      look.hidden = !view.allowed || (view.automatic && !view.error)
    }
    dialog.set(view.open, view.title)
  })
  return dialog
}
