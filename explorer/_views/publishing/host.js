import {standIn} from "./stand_ins.js"
import {inflated, openStore, valuesOf} from "./store.js"

// Stands in for the server: it keeps the settings, and hands each view what was recorded for them.

const AT_REST = {preview: null, pointed: null, lit: null}  // nothing is under the mouse

// The settings that an address holds. A bad seed, window or target falls back, with a notice.
export function settingsOf(query, store) {
  const link = new URLSearchParams(query), notices = []
  const read = (name, reader, problem) => {
    const text = link.get(name), value = text === null ? undefined : reader(text)
    if (text !== null && value === undefined) notices.push(`${problem} ${text.slice(0, 80)}. The default is shown instead.`)
    return value === undefined ? store.first[name] : value
  }
  // Addresses of versions 1 and 2 had no overview. One with no version and no seed opens as the page does.
  const ofPair = link.has("seed") || link.has("target") || ["1", "2"].includes(link.get("v"))
  return {
    overview: !ofPair && (link.has("v") || store.first.overview),
    seed: read("seed", store.resolve, `This page has no ${store.place} called`),
    years: read("years", (text) => store.windows.find((years) => years === text), "This page has no window"),
    target: read("target", (text) => (text === "none" ? null : +text > 0 && +text <= 1 ? Math.max(Math.round(100 * +text), 1) / 100 : undefined),
      "A target is above 0 and at most 1, not"),
    ...Object.fromEntries(store.link.map(({name, values}) => [name, (values.find(([text]) => text === link.get(name)) ?? values[0])[1]])),
    notices,
  }
}

export function queryOf(settings, store) {
  const {seed, years, target, overview} = settings
  const link = new URLSearchParams({v: store.link_version, ...(!overview && {seed, target: target ?? "none"}), ...(years && {years})})
  for (const {name, always, values} of store.link) {
    const at = values.findIndex(([, value]) => value === settings[name])
    if (at > 0 || (always && !overview)) link.set(name, values[at][0])
  }
  return String(link)
}

export async function host() {
  const [store, bokeh] = await Promise.all([openStore(), inflated(document.getElementById("bokeh"))])
  document.head.append(Object.assign(document.createElement("script"), {textContent: bokeh}))
  const settings = {theme: "auto", ...AT_REST, ...settingsOf(location.search, store), system_dark: matchMedia("(prefers-color-scheme: dark)").matches}
  let shown = null  // the seed and window of `record`
  let record = null
  const update = async (values) => {
    if ("overview" in values) Object.assign(settings, AT_REST)
    const {seed, years} = Object.assign(settings, values)
    if (shown?.seed !== seed || shown.years !== years) {
      const next = await store.record(years, seed)
      if (settings.seed !== seed || settings.years !== years) return
      ;[record, shown] = [next, {seed, years}]
      Object.assign(settings, AT_REST)
    }
    const {target, preview, overview, lit, theme, system_dark} = settings, dark = theme === "auto" ? system_dark : theme === "dark"
    const kept = record.targets.findLastIndex((least) => least <= target)
    for (const [name, view] of views) {
      const frame = view.previews ? preview ?? kept : kept
      view.show(valuesOf(record, name, {theme: Number(dark), frame, overview: overview ? (lit ?? -1) + 1 : null}), frame)
    }
  }
  const choose = (text, name = text, rest = {}) => {
    const seed = store.resolve(text)
    update(seed === undefined ? {notices: [`${name} is not in this data set.`]} : {...rest, seed, overview: false, notices: []})
  }
  /** @type {Omit<import("./replay.d.ts").Page, "reply">} */
  const page = {
    ...store, settings, choose, parts: {},
    change: (values) => ("seed" in values ? choose(values.seed, values.seed, values) : update(values)),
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
