export function render({model}) {
  const caption = h(".caption")
  connect(model, (view) => fill(caption,
    h(".row", {}, h("b.grow.clip", {title: view.about}, view.title),
      view.lesson && h("a.small", {href: `?lesson=${view.lesson}`, target: "_blank", title: view.about}, "How to read this")),
    h(".row.keys.small.muted", {}, view.keys.map(([kind, label]) => h("span.row", {}, h(`i.${kind}`), label)))))
  return h(".stack", {}, caption, h(".holder", {}, model.get_child("plot")))
}
