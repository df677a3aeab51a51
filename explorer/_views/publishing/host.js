// Stands in for the server: it keeps the view, and hands each script what the server would.
const COLUMNS = ["name", "side", "to_other_side", "elsewhere"]
const NO_PART = () => document.createElement("div")

// The view that the address holds. Each bad value falls back, with a notice.
function viewOfAddress(store) {
  const link = new URLSearchParams(location.search), notices = []
  const read = (name, reader, usual, problem) => {
    const text = link.get(name), value = text === null ? usual : reader(text)
    if (value === undefined) notices.push(`${problem} ${text.slice(0, 80)}. The default is shown instead.`)
    return value === undefined ? usual : value
  }
  const windows = store.windows.map((one) => one.years?.join("-"))
  return {
    seed: read("seed", (text) => store.resolve(text) ?? undefined, store.first.seed, `This page has no ${store.place} called`),
    window: read("years", (text) => (windows.includes(text) ? windows.indexOf(text) : undefined), store.first.window, "This page has no window"),
    target: read("target", (text) => (text === "none" ? null : text > 0 && text <= 1 ? Math.max(Math.round(100 * text), 1) / 100 : undefined),
      store.first.target, "A target is above 0 and at most 1, not"),
    zoom: link.get("zoom") !== "0", arcs: link.get("arcs") !== "0", tab: link.get("tab") === "data" ? "data" : "members",
    theme: ["light", "dark"].includes(link.get("theme")) ? link.get("theme") : "auto",
    notices,
  }
}

function addressOf(view, store) {
  const years = store.windows[view.window].years
  return String(new URLSearchParams([
    ["v", store.link_version], ["seed", view.seed], years && ["years", years.join("-")], ["target", view.target ?? "none"], ["method", "natural"],
    !view.zoom && ["zoom", 0], !view.arcs && ["arcs", 0], view.tab !== "members" && ["tab", view.tab], view.theme !== "auto" && ["theme", view.theme],
  ].filter(Boolean)))
}

export async function host(scripts) {
  const [store, bokeh] = await Promise.all([openStore(), inflated(document.getElementById("bokeh"))])
  document.head.append(Object.assign(document.createElement("script"), {textContent: bokeh}))
  let view = {...viewOfAddress(store), order: ["to_other_side", true], limit: store.page, preview: null, pointed: null, system_dark: false}
  let shown = null  // the seed and window of `record`
  let record = null
  const update = async (values) => {
    const {seed, window} = (view = {...view, ...values})
    if (shown?.seed !== seed || shown.window !== window) {
      const next = await store.record(window, seed)
      if (view.seed !== seed || view.window !== window) return
      ;[record, shown, view.preview, view.pointed] = [next, {seed, window}, null, null]
    }
    draw()
  }
  const choose = (text, name = text) => {
    const seed = store.resolve(text)
    update(seed === null ? {notices: [`${name} is not in this data set.`]} : {seed, notices: []})
  }
  const actions = {
    change({seed, years, ...values}) {
      if (years) values.window = store.windows.findIndex((one) => one.years.join("-") === years)
      if (seed === undefined) update(values)
      else choose(seed)
    },
    click([, id]) {
      const {ids, names} = store.name(id) ? {} : JSON.parse(store.maps[store.windows[view.window].places])
      choose(id, names?.[ids.indexOf(id)])
    },
    search: (text) => parts.header.reply({text, found: store.search(text).map((id) => [id, store.name(id)])}),
    step: (direction) => store.windows[view.window + direction] && update({window: view.window + direction}),
    rewind: () => update({window: 0}),
    preview: (cut) => update({preview: cut ? Number(cut.split("-")[1]) : null}),
    pick: (cut) => update({preview: null, target: record.stops[cut.split("-")[1] - 1] ?? null}),
    point: (pointed) => update({pointed}),
    sort: (column) => update({order: [column, column === view.order[0] ? !view.order[1] : !["name", "side"].includes(column)]}),
    more: () => update({limit: 4 * view.limit}),
    dismiss: () => update({notices: []}),
    system_dark: (system_dark) => update({system_dark}),
  }
  const part = (name, children) => standIn(scripts[name], store.styles[name], actions, children)
  const parts = {
    header: part("Header"), headline: part("Headline"), map: part("Map"), controls: part("Controls"),
    sweep: part("SweepPlot"), curve: part("SweepPlot"), status: part("Status"),
  }
  const tabs = {members: part("Members"), data: part("About")}, tab = NO_PART()
  for (const {element} of Object.values(tabs)) element.style.height = "100%"
  const names = [...Object.keys(parts), "tab", "upload", "drawer", "dialog"]
  const shell = part("Shell", names.map((name) => parts[name]?.element ?? (name === "tab" ? tab : NO_PART())))

  const table = ({rows, ...members}) => {
    const [column, descending] = view.order, at = COLUMNS.indexOf(column) + 1, key = (row) => row[at].toLowerCase?.().replace("\u2068", "") ?? row[at]
    const sorted = rows.toSorted((a, b) => (key(a) > key(b)) - (key(a) < key(b)))
    return {...members, rows: (descending ? sorted.reverse() : sorted).slice(0, view.limit), total: rows.length, order: view.order}
  }
  const draw = () => {
    const {target, preview} = view, window = store.windows[view.window], {windows} = store
    const dark = view.theme === "auto" ? view.system_dark : view.theme === "dark", theme = store.themes[dark ? "dark" : "light"]
    const kept = record.frame(target ? record.stops.findLastIndex((stop) => stop <= target) + 1 : 0)
    const frame = preview === null ? kept : record.frame(preview)
    // One frame serves all the targets that cannot be met.
    const caveats = kept.headline.caveats?.map((text) => text.replace(/^Target \S+/, `Target ${target}`))
    const marks = preview === null ? {caveats} : {caveats: null, verdict: null, hint: "Preview: click to keep"}
    const pointed = store.placesOf(window).get(view.pointed)
    parts.map.set({
      figure: theme.map, outlines: store.maps[window.outlines], places: store.maps[window.places], under: window.under,
      marked: {places: pointed >= 0 ? [pointed] : []},
      payload: {
        ...frame.map, colours: theme.colours, preview: preview !== null, arcs: view.arcs ? frame.map.arcs : [],
        switches: {zoom: view.zoom, arcs: view.arcs, flows: null},
      },
    })
    parts.headline.set({payload: {...frame.headline, ...marks}})
    for (const name of ["sweep", "curve"]) {
      parts[name].set({figure: theme[name], lines: record[`lines ${name}`], payload: {...kept[name], target: name === "sweep" ? target : null}})
    }
    parts.controls.set({payload: {
      ...window.controls, target, own_ratio: record.ratio, covered: windows.length > 1 ? window.controls.covered : null,
      windows: windows.filter((one) => one.years).map((one) => [one.years.join("-"), one.controls.period]),
      can_step: [view.window > 0, view.window < windows.length - 1], unusual: false,
    }})
    parts.header.set({payload: {title: store.title, citation: store.citation, place: store.place, options: [], dark, page: true}})
    parts.status.set({payload: {notices: view.notices, work: []}})
    tabs.members.set({payload: table(kept.members)})
    tabs.data.set({payload: window.about})
    if (tab.firstChild !== tabs[view.tab].element) tab.replaceChildren(tabs[view.tab].element)
    shell.set({payload: {
      names, page: true, theme: view.theme, tab: view.tab, tabs: [["members", "Members"], ["data", "Data"]], query: addressOf(view, store),
    }})
  }
  // The live page reloads on Back. This one has all that it needs.
  addEventListener("popstate", (event) => {
    event.stopImmediatePropagation()
    update(viewOfAddress(store))
  })
  await update({system_dark: matchMedia("(prefers-color-scheme: dark)").matches})
  document.getElementById("opening").replaceWith(shell.element)
}
