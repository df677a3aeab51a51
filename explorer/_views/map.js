export function render({model}) {
  let view = null
  const legend = h(".legend.row.wrap.small.grow", {"aria-label": "Legend"})
  const look = segmented("Zoom", (zoom) => send("look", zoom === "pair"))
  const layer = (name, label, title) => {
    const box = h("input", {type: "checkbox", onchange: () => send("change", {[name]: box.checked})})
    return [h("label.row", {title}, box, label), box]
  }
  const [arcs, arcsBox] = layer("arcs", "Top ties", "The heaviest ties between the two sides")
  const [flows, flowsBox] = layer("flows", "All ties", "Every tie in the data, as context")
  const borders = h("button.link", {onclick: () => send("dialog", "download:cshapes")}, "Historical borders…")
  const hint = h("p.hint.small.muted")
  const send = connect(model, (next) => {
    view = next
    for (const [name, colour] of Object.entries(view.colours)) legend.style.setProperty(`--${name}`, colour)
    fill(legend,
      view.legend.map(([kind, text]) => h("span.row", {}, h(`span.dot.${kind}`, {}, kind === "seed" && "★"), text)),
      view.shading && h("span.row.ramp", {}, `Best ratio ${view.shading.ends[0]}`,
        h("span", {}, view.shading.colours.map((colour) => h("span.dot", {style: `background: ${colour}`}))),
        view.shading.ends[1]),
      view.lost > 0 && h("span.chip.warn.small", {}, `${view.lost} not on the map`))
    look.show([["all", view.geographic ? "Whole map" : "Whole graph"], ["pair", "Zoom to pair"]], view.zoom ? "pair" : "all")
    arcsBox.checked = view.arcs
    flowsBox.checked = view.flows
    flows.hidden = !view.geographic
    borders.hidden = !view.offer_borders
    hint.textContent = `Click any ${view.place}. Scroll to zoom, drag to pan.`
    root.classList.remove("waiting")
  })
  const root = h(".stack.waiting", {},
    h(".holder", {}, model.get_child("plot")),
    h(".corner.small", {}, borders, hint),
    h(".foot.row.wrap.small", {}, legend, h(".row.tools", {}, arcs, flows, look)))
  return root
}
