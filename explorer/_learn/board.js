import {connect, fill, h, keep, segmented, throttled} from "../_wiring/component.js"
import {formula} from "./formula.js"
import {easel} from "./pictures.js"

const NARROW = 720 // pixels; up to here the parts stand in one column
const TOOLS = {
  side: ["Side", "Click a node: left, right, out"],
  seed: ["Seed", "Click a node to start from it"],
  edge: ["Edge", "Click both ends of an edge"],
}

function knob(/** @type {Py.Knob} */ {name, label, values}, send) {
  const change = throttled((value) => send("change", [name, value]), 80)
  const shown = h("output")
  const write = (value) => (shown.textContent = value.toLocaleString("en", {maximumFractionDigits: 6}))
  const input = h("input", {type: "range", max: values.length - 1, "aria-label": label, oninput: () => {
    write(values[input.valueAsNumber])
    change(values[input.valueAsNumber])
  }})
  const row = h("label.row.knob", {}, h("span.muted", {}, label), input, shown)
  const show = (settings, held = {}) => {
    input.disabled = name in held
    if (input.matches(":active")) return
    const value = held[name] ?? settings[name]
    input.valueAsNumber = values.indexOf(value)
    write(value)
  }
  return Object.assign(row, {show})
}

/** @type {Render<Py.BoardPayload>} */
export function render({model}) {
  const {page} = JSON.parse(model.payload)
  let /** @type {Py.BoardPayload} */ view = null
  let tool = null
  let held = null // the first end of an edge that is being drawn
  let timer = null

  const atEnd = () => view.position >= view.count - 1
  const pause = () => {
    clearInterval(timer)
    timer = null
    play.textContent = "▶ Play"
  }
  const act = (action, value) => {
    pause()
    send(action, value)
  }
  const toggle = () => {
    if (timer) return pause()
    if (atEnd()) send("go", 0)
    else send("move", 1)
    timer = setInterval(() => (atEnd() ? pause() : send("move", 1)), 1000 * view.pause)
    play.textContent = "❚❚ Pause"
  }
  const actions = {
    held: () => held,
    byFinger: () => root.classList.contains("narrow") || matchMedia("(pointer: coarse)").matches,
    font: () => globalThis.getComputedStyle(root).fontFamily,
    point: (size) => act("change", ["point", size]),
    edge: (u, v) => tool === "edge" && (() => act("edge", [u, v])),
    node: (name) => {
      if (tool === "side") return act("side", name)
      if (tool === "seed") return act("change", ["seed", name])
      if (held && held !== name) act("edge", [held, name])
      held = held ? null : name
      draw(view)
    },
  }

  const system = matchMedia("(prefers-color-scheme: dark)")
  const hostIsDark = () => (page ? system.matches : document.body.dataset.jpThemeLight === "false")
  const isDark = () => (view.theme === "auto" ? hostIsDark() : view.theme === "dark")
  const theme = h("button", {onclick: () => send("theme", isDark() ? "light" : "dark")})
  const lessons = h("nav.row.grow", {"aria-label": "Lessons"})
  const menu = h("select.grow.if-narrow", {"aria-label": "Lesson", onchange: () => act("open", menu.value)})
  const home = [
    h("a.brand.row", {}, h("span.dot.left"), h("span.dot.right"), "twosides"),
    h("a.button", {"aria-label": "Back to the map"}, h("span.if-wide", {}, "Back to the map"), h("span.if-narrow", {}, "Map")),
  ]
  const explain = h("button.if-narrow", {"aria-pressed": "false", onclick: () =>
    explain.setAttribute("aria-pressed", root.classList.toggle("explained"))}, "About")
  const [title, about, says] = [h("h1"), h("p"), h("p.says", {"aria-live": "polite"})]
  const formulas = h(".formulas")
  const notices = h(".row.warn.notices", {role: "alert", hidden: true})

  const graphs = h("select", {"aria-label": "Graph", onchange: () => {
    act("change", ["graph", graphs.value])
    root.focus({preventScroll: true})
  }})
  const undo = h("button.link", {onclick: () => act("change", ["graph", view.graph])}, "Undo edits")
  const tools = segmented("What a click changes", (chosen) => {
    ;[tool, held] = [chosen, null]
    draw(view)
  })
  const hint = h("span.muted")
  const legend = h(".row.wrap.legend")
  const chooser = h(".row.grow.chooser", {}, graphs, undo)
  const editor = h(".row.under", {}, chooser, tools)
  const easels = [easel(actions), easel(actions)]
  const captions = [h("span.grow.clip"), h("span")]
  const figures = [
    h("figure.card.graph", {}, h("figcaption.row", {}, captions[0], hint), h(".holder", {}, easels[0]), editor),
    h("figure.card", {}, h("figcaption", {}, captions[1]), h(".holder", {}, easels[1]), legend),
  ]

  const reset = h("button", {title: "Home", onclick: () => act("go", 0)}, "Reset")
  const back = h("button", {title: "Left arrow", onclick: () => act("move", -1)}, "← Back")
  const play = h("button.play", {title: "Space", onclick: toggle}, "▶ Play")
  const following = () => page && view.count && atEnd() && view.lessons[view.lessons.findIndex(([key]) => key === view.lesson) + 1]
  const forward = () => (following() ? act("open", following()[0]) : act("move", 1))
  const next = h("button.primary", {title: "Right arrow", onclick: forward})
  const scrub = throttled((position) => act("go", position), 50)
  const progress = h("input.grow", {type: "range", "aria-label": "Step", oninput: () => scrub(progress.valueAsNumber)})
  const count = h("span.muted.count")
  const knobs = h(".row.wrap.knobs")
  const more = h("button.if-narrow", {"aria-label": "Settings", onclick: () => chooser.scrollIntoView({block: "nearest"})}, "⚙︎")
  const transport = h(".row.transport", {}, reset, back, play, next, progress, count, more, knobs)

  const root = h(page ? ".room.page" : ".room", {tabindex: -1, "data-lm-suppress-shortcuts": "true"},
    h(".lesson", {},
      page && h("header.row.top", {}, home[0], lessons, menu, explain, home[1], theme),
      h(".intro", {}, title, about),
      h(".scene", {}, h(".stage", {}, figures), h("section.card.story", {}, says, formulas)),
      transport,
      notices))
  // The ruler has no height, so the change of layout does not call this again.
  new ResizeObserver(() => {
    const narrow = root.clientWidth <= NARROW
    if (narrow === root.classList.contains("narrow")) return
    if (narrow) transport.append(chooser)
    else editor.prepend(chooser)
    root.classList.toggle("narrow", narrow)
  }).observe(root.appendChild(h(".ruler")))

  // Browsers limit how often a page may rewrite its address.
  const address = throttled((query) => history.replaceState(null, "", `?${query}`), 350)

  function draw(/** @type {typeof view} */ latest) {
    if (latest.lesson !== view?.lesson) tool = latest.picks_sides ? "side" : "seed"
    if (latest.lesson !== view?.lesson || latest.graph !== view.graph) held = null
    view = latest
    root.style.colorScheme = isDark() ? "dark" : "light"
    if (page) document.documentElement.style.colorScheme = root.style.colorScheme
    if (view.query) address(view.query)
    theme.textContent = isDark() ? "Light" : "Dark"
    for (const link of home) link.href = view.theme === "auto" ? "?" : `?theme=${view.theme}`
    keep(lessons, view.lessons, ([key, name], i) => h("button", {value: key, onclick: () => act("open", key)}, `${i + 1}  ${name}`))
    for (const button of lessons.children) button.setAttribute("aria-current", button.value === view.lesson && "page")
    keep(menu, view.lessons, ([value, name], i) => h("option", {value}, `${i + 1}  ${name}`))
    menu.value = view.lesson
    ;[title.textContent, about.textContent] = [view.title, view.about]
    notices.hidden = !view.notices.length
    fill(notices, h("span", {}, view.notices.join(" ")),
      h("button.quiet", {"aria-label": "Dismiss", onclick: () => send("dismiss")}, "✕"))

    keep(graphs, view.graphs, ([value, name]) => h("option", {value}, name))
    graphs.value = view.graph
    undo.hidden = !view.edited
    tools.show(Object.entries(TOOLS).filter(([key]) => key !== "side" || view.picks_sides).map(([key, words]) => [key, ...words]), tool)
    keep(knobs, view.knobs, (each) => knob(each, act))
    for (const row of knobs.children) row.show(view.settings, view.step?.held)
    drawStep(view.step ?? {says: "Working it out. The first time after an install takes a while.", pictures: [], formulas: []})
  }

  function drawStep(/** @type {Partial<Py.Step>} */ step) {
    Object.assign(root.dataset, {lesson: view.lesson, step: view.count && view.position + 1, steps: view.count})
    fill(says, step.says.split("*").map((words, i) => (i % 2 ? h("b", {}, words) : words)))
    says.classList.toggle("waiting", !view.step)
    fill(formulas, step.formulas.map((line) => formula(line, step.facts)))
    easels.forEach((svg, i) => {
      svg.style.visibility = step.pictures[i] ? "" : "hidden"
      captions[i].textContent = step.pictures[i]?.title ?? ""
      if (step.pictures[i]) svg.show(step.pictures[i])
    })
    const [first, second] = step.pictures, editable = first && "editable" in first && first.editable
    editor.style.visibility = chooser.style.visibility = editable ? "" : "hidden"
    hint.textContent = !editable ? "" : held ? "Now click the other end" : TOOLS[tool][1]
    fill(legend, (second && "legend" in second ? second.legend : []).map(([kind, meaning]) => h("span.row", {}, h(`span.key.${kind}`), meaning)))
    if (atEnd()) pause()
    reset.disabled = back.disabled = view.position === 0
    next.textContent = following() ? "Next lesson" : "Step →"
    next.disabled = !view.count || (atEnd() && !following())
    progress.max = `${Math.max(0, view.count - 1)}`
    if (!progress.matches(":active")) progress.valueAsNumber = view.position
    count.textContent = view.count ? `${view.position + 1} / ${view.count}` : ""
  }

  // A presenter's clicker sends PageDown and PageUp.
  const moves = {ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1}
  ;(page ? document : root).addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
    const {key} = event
    const focused = /** @type {Element} */ (event.composedPath()[0])
    if (event.ctrlKey || event.metaKey || event.altKey || focused.matches("input, select")) return
    if (moves[key] === 1 && !event.repeat) forward()
    else if (key in moves) act("move", moves[key])
    else if (key === "Home" || key === "End") act("go", key === "Home" ? 0 : view.count - 1)
    else if (key === " " && !focused.matches("button")) toggle()
    else if (page && view.lessons[+key - 1]) act("open", view.lessons[+key - 1][0])
    else return
    event.preventDefault()
    event.stopPropagation()
  })
  // After a click with the mouse, the keys go on working the lesson and not that control.
  root.addEventListener("click", (event) => {
    if (event.detail && !(/** @type {Element} */ (event.target)).matches("select, option")) root.focus({preventScroll: true})
  })
  system.addEventListener("change", () => draw(view))
  model.on("remove", pause)
  const send = connect(model, draw)
  return root
}
