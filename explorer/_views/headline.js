import {connect, fill, h} from "../_wiring/component.js"

/** @type {Render<Py.HeadlinePayload>} */
export function render({model}) {
  const root = h(".words", {"aria-live": "polite"})
  const undo = (label, values) =>
    h("button.link", {"aria-label": label, title: label, onclick: () => send("change", values)}, "✕")
  const send = connect(model, (view) => {
    Object.assign(root.dataset, {seed: view.seed ?? "", check: view.check ?? "", overview: view.overview ?? ""})
    fill(root,
      h(view.problem ? "h1.problem" : "h1", {style: `--letters: ${view.title.length}`}, view.title),
      h("p.muted", {}, view.spells?.length ? ["It has ties in ", view.spells.flatMap(([words, years], i) =>
        [i ? ", " : "", h("button.link", {onclick: () => send("change", {years})}, words)]), "."] : view.text),
      typeof view.why === "string" && h("p.why", {}, view.why && view.why_opens
        ? h("button.link", {title: "See each trait of both sides", onclick: () => send("change", {drawer: "traits"})}, view.why) : view.why),
      h(".facts.row", {},
        view.seed && h("button.back", {title: "Back to the whole picture (Esc)", onclick: () => send("change", {overview: true})}, "‹ Main pairs"),
        view.mark && h("span.chip.warn.mark", {}, `${view.mark} data`),
        view.offer && h("button.link", {onclick: () => send("download", view.offer)}, "Download the real data…"),
        view.check === "ask" && h("button.link", {title: "This shuffles the whole graph, which takes a while.", onclick: () => send("assess")}, "Is it chance? Check…"),
        view.pins?.map(([id, words]) => h("span.chip.pin.row", {}, words,
          h("button.link", {"aria-label": `Remove the pin: ${words}`, onclick: () => send("pin", [id, null])}, "✕"))),
        view.facts.map(([text, title]) => text && h("span.chip", {title}, text)),
        view.opens && h("button.link", {title: "The main pairs among its own places", onclick: () => send("inside")}, "Look inside"),
        view.region && h("span.chip.region.row", {}, h("span.caveat", {}, view.region), !!view.within?.length && undo("Show all places again", {within: []})),
        view.stranger && h("button.link", {onclick: () => send("change", {within: [...view.within, view.stranger]})}, "Add it to the region"),
        view.preview && h("span.chip.warn.picked.row", {}, "Preview: click, or Enter, to keep"),
        view.hint && h("span.chip.warn.picked.row", {}, view.hint, undo("Back to the target", {cut: null})),
        view.caveats?.map((text) => h("span.chip.warn.caveat", {}, text)),
        view.doubt && h("span.chip.warn.caveat.doubt", {}, view.doubt),
        view.comparison && h("span.chip.comparison.row", {title: view.comparison}, h("span.clip", {}, view.comparison), undo("Stop comparing", {rival: null}))),
      !!view.changes?.length && h(".changes.row", {}, h("span.grow", {}, view.changes[0], " ", h("span.muted", {}, view.changes.slice(1).join(" "))), undo("Stop comparing windows", {versus: null})))
  })
  // The room only grows, until its width changes: each new height would repaint the whole map.
  const room = h(".room", {}, root)
  let most = [0, 0]
  new ResizeObserver(([{borderBoxSize: [{inlineSize: width, blockSize: height}]}]) => {
    most = [width, Math.max(height, width === most[0] ? most[1] : 0)]
    room.style.minHeight = `${most[1]}px`
  }).observe(root)
  return room
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.HeadlinePayload>} */
export function replay(page) {
  return {
    previews: true,
    restore: (own) => page.settings.preview === null
      ? {...own, caveats: own.caveats?.map((text) => text.replace("\0", `${page.settings.target}`))}
      : {...own, caveats: null, doubt: null, preview: true},
  }
}
