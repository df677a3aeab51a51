export function render({model}) {
  const root = h(".words", {"aria-live": "polite"})
  const undo = (label, values) =>
    h("button.link", {"aria-label": label, title: label, onclick: () => send("change", values)}, "✕")
  const send = connect(model, (view) => {
    root.dataset.seed = view.seed ?? ""
    fill(root,
      h(view.problem ? "h1.problem" : "h1.clip", {title: view.title}, view.title),
      h("p.muted.clip", {title: view.text}, view.text),
      h(".facts.row.wrap", {},
        view.mark && h("span.chip.warn.mark", {}, `${view.mark} data`),
        view.offer && h("button.link", {onclick: () => send("download", view.offer)}, "Download the real data…"),
        view.facts.map(([text, title]) => text && h("span.chip", {title}, text)),
        view.caveat && h("span.chip.warn.caveat.row", {}, view.caveat,
          view.picked && undo("Back to the target", {cut: null})),
        view.comparison && h("span.chip.comparison.row", {}, view.comparison, undo("Stop comparing", {rival: null}))))
  })
  return root
}
