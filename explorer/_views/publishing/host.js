import {standIn} from "./stand_ins.js"
import {inflated, openStore, valuesOf} from "./store.js"

// Stands in for the server: it keeps the settings, and hands each view what was recorded for them.

// The settings that an address holds. A bad seed, window or target falls back, with a notice.
export function settingsOf(query, store) {
  const link = new URLSearchParams(query), notices = []
  const read = (name, reader, problem) => {
    const text = link.get(name), value = text === null ? undefined : reader(text)
    if (text !== null && value === undefined) notices.push(`${problem} ${text.slice(0, 80)}. The default is shown instead.`)
    return value === undefined ? store.first[name] : value
  }
  return {
    seed: read("seed", store.resolve, `This page has no ${store.place} called`),
    years: read("years", (text) => store.windows.find((years) => years === text), "This page has no window"),
    target: read("target", (text) => (text === "none" ? null : +text > 0 && +text <= 1 ? Math.max(Math.round(100 * +text), 1) / 100 : undefined),
      "A target is above 0 and at most 1, not"),
    ...Object.fromEntries(store.link.map(({name, values}) => [name, (values.find(([text]) => text === link.get(name)) ?? values[0])[1]])),
    notices,
  }
}

export function queryOf(settings, store) {
  const {seed, years, target} = settings
  const link = new URLSearchParams({v: store.link_version, seed, ...(years && {years}), target: target ?? "none"})
  for (const {name, always, values} of store.link) {
    const at = values.findIndex(([, value]) => value === settings[name])
    if (at > 0 || always) link.set(name, values[at][0])
  }
  return String(link)
}

export async function host() {
  const [store, bokeh] = await Promise.all([openStore(), inflated(document.getElementById("bokeh"))])
  document.head.append(Object.assign(document.createElement("script"), {textContent: bokeh}))
  const settings = {theme: "auto", preview: null, pointed: null, ...settingsOf(location.search, store), system_dark: matchMedia("(prefers-color-scheme: dark)").matches}
  let shown = null  // the seed and window of `record`
  let record = null
  const update = async (values) => {
    const {seed, years} = Object.assign(settings, values)
    if (shown?.seed !== seed || shown.years !== years) {
      const next = await store.record(years, seed)
      if (settings.seed !== seed || settings.years !== years) return
      ;[record, shown] = [next, {seed, years}]
      Object.assign(settings, {preview: null, pointed: null})
    }
    const {target, preview, theme, system_dark} = settings, dark = theme === "auto" ? system_dark : theme === "dark"
    const kept = record.targets.findLastIndex((least) => least <= target)
    for (const [name, view] of views) {
      const frame = view.previews ? preview ?? kept : kept
      view.show(valuesOf(record, name, {theme: Number(dark), frame}), frame)
    }
  }
  const choose = (text, name = text) => {
    const seed = store.resolve(text)
    update(seed === undefined ? {notices: [`${name} is not in this data set.`]} : {seed, notices: []})
  }
  /** @type {Omit<import("./replay.d.ts").Page, "reply">} */
  const page = {
    ...store, settings, choose, parts: {},
    change: (values) => ("seed" in values ? choose(values.seed) : update(values)),
    query: () => queryOf(settings, store), pairs: () => record.pairs, targets: () => record.targets,
  }
  const views = store.views.map(([name, view]) => [name, standIn(view, page)])
  for (const [name, {element}] of views) page.parts[name] = element
  // The live page reloads on Back. This one has all that it needs.
  addEventListener("popstate", (event) => {
    event.stopImmediatePropagation()
    update(settingsOf(location.search, store))
  })
  await update({})
  document.getElementById("opening").replaceWith(views.at(-1)[1].element)
}
