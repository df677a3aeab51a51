import {afterPaint, connect, fill, h, keep, throttled} from "../_wiring/component.js"

// For an explorer inside someone else's app. A page of our own watches its connection itself.
function lostNotice(model) {
  const lost = h("p.lost.warn.row", {hidden: true, role: "alert"}, "The connection to the server is lost.",
    h("button", {onclick: () => location.reload()}, "Reload this view"))
  model.document?.on_event("connection_lost", () => (lost.hidden = false))
  model.document?.on_event("client_reconnected", () => (lost.hidden = true))
  return lost
}

/** @type {Render<Py.LayoutPayload>} */
export function render({model}) {
  const {names, page} = JSON.parse(model.payload)
  const part = Object.fromEntries(model.get_child("parts").map((el, i) => [names[i], el]))
  const tabs = h("nav", {role: "tablist"})
  const drawer = h("section.card.drawer", {hidden: true}, h(".holder", {}, part.drawer))
  const root = h(page ? ".explorer.page" : ".explorer", {},
    h(".grid", {},
      h("header", {}, part.header),
      h("main", {},
        h("section.card.stage", {}, part.headline,
          h(".under-words", {}, h(".toasts", {}, part.status)), h(".holder", {}, part.map)),
        drawer,
        h("section.controls", {}, part.controls)),
      h("aside", {},
        h("section.card.tabs", {}, tabs, h(".holder", {}, part.tab)),
        h("section.card.plot", {}, h(".holder", {}, part.sweep)),
        h("section.card.plot", {}, h(".holder", {}, part.curve)))),
    !page && lostNotice(model), h(".dialogs", {}, part.dialog, part.upload))

  // Browsers limit how often a page may rewrite its address.
  let written = false
  const place = (query) =>
    ["data", "seed", "group", "level", "within"].map((key) => new URLSearchParams(query).getAll(key)).join()
  const address = throttled(afterPaint((query) => {
    // Back returns to the previous seed or data set, not through every notch of a slider.
    history[written && place(query) !== place(location.search) ? "pushState" : "replaceState"](null, "", `?${query}`)
    written = true
  }), 350)
  if (page) addEventListener("popstate", () => location.reload())
  const system = matchMedia("(prefers-color-scheme: dark)")
  const hostIsDark = () => (page ? system.matches : document.body.dataset.jpThemeLight === "false")
  const send = connect(model, (view) => {
    const dark = view.theme === "auto" ? hostIsDark() : view.theme === "dark"
    root.style.colorScheme = dark ? "dark" : "light"
    if (page) document.documentElement.style.colorScheme = root.style.colorScheme
    keep(tabs, view.tabs, ([tab, label]) =>
      h("button", {role: "tab", value: tab, onclick: () => send("change", {tab: tab === "pairs" ? "partners" : tab})}, label))
    for (const button of tabs.children) button.setAttribute("aria-selected", button.value === view.tab)
    drawer.hidden = !view.drawer
    root.classList.toggle("whole", view.overview)
    if (view.query) address(view.query)
  })
  // Esc first belongs to whatever is open, or is being typed or previewed in.
  ;(page ? document : root).addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    const within = (/** @type {any} */ el) => el.matches?.("dialog, :popover-open, input:not([type=range], [type=checkbox])")
    if (event.key === "Escape" && !event.defaultPrevented && !event.composedPath().some(within)) send("change", {overview: true})
  })
  const report = () => send("system_dark", hostIsDark())
  system.addEventListener("change", report)
  if (hostIsDark()) report()
  return root
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.LayoutPayload>} */
export function replay(page) {
  const slot = h("div")
  return {
    children: () => [...Object.values(page.parts), slot],
    actions: {system_dark: (system_dark) => page.change({system_dark})},
    restore(own) {
      const {theme} = page.settings, [tab] = own.tabs.find(([name]) => name === page.settings.tab) ?? own.tabs[0], open = page.parts[tab]
      open.style.height = "100%"
      if (slot.firstChild !== open) fill(slot, open)
      return {...own, tab, theme, names: [...Object.keys(page.parts), "tab"], query: page.query()}
    },
  }
}
