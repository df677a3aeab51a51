import {connect, h, keep, segmented, throttled} from "../_wiring/component.js"

const SIZES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5, 7.5, 10, 15, 20, 25, 30, 40, 50, 75, 100]
const sides = (names) => [
  ["left", names[0], "The flow runs from the seed"],
  ["right", names[1], "The flow runs to the seed"],
  ["either", "Either", "The seed’s main direction; in other methods, whichever gives the tighter pair"],
]
const ECHO_MS = 400
const FRAME_MS = 1100

function field(name, label, value, body, hint) {
  return h(`.field.${name}`, {}, h(".row.top", {}, h("b.grow.clip", {}, label), value), body, hint)
}

/** @type {Render<Py.ControlsPayload>} */
export function render({model}) {
  /** @type {Py.ControlsPayload} */
  let view = null
  let touched = 0
  let resync = null
  let player = null
  const change = (values) => send("change", values)
  const drag = throttled(change, 40)
  const slider = (label, attributes, moved) =>
    h("input", {type: "range", "aria-label": label, ...attributes, oninput: (event) => {
      touched = performance.now()
      moved(event.target)
    }})

  const targetLabel = h("span")
  const targetValue = h("output")
  const targetHint = h("p.muted.small.clip")
  const auto = h("button.auto", {title: "The seed’s own pair, at its own size", onclick: () => {
    touched = 0
    drag({target: null})
  }}, "Auto")
  const showTarget = (target, picked = false) => {
    const natural = view.method === "natural"
    const untargeted = natural
      ? [view.own_ratio?.toFixed(2) ?? "", "Drag left to grow the pair, right to shrink it"]
      : ["tightest", "The tightest pair within the size"]
    ;[targetValue.value, targetHint.textContent] = !target ? untargeted : [
      target.toFixed(Math.round(target * 100) / 100 === target ? 2 : 3),
      `${natural ? "Resizes the pair, aiming for" : "Seeks the smallest pair with"} ${Math.round(100 * (1 - target))}% or more across`,
    ]
    if (picked) targetHint.textContent = "A pair picked on a plot overrules this"
    auto.hidden = !natural
    auto.setAttribute("aria-pressed", !target && !picked)
  }
  const target = slider("Tightness target", {min: 0, max: 1, step: 0.01}, (input) => {
    const asked = input.valueAsNumber || (view.method === "natural" ? 0.01 : null)
    showTarget(asked)
    drag({target: asked})
  })

  const sizeValue = h("output")
  const size = slider("Size limit", {min: 0, max: SIZES.length - 1}, (input) => {
    sizeValue.value = `${SIZES[input.valueAsNumber]}%`
    drag({size: sizeValue.value})
  })

  const yearBoxes = (name, labels) => {
    let edited = false  // focus alone must not hold a year back
    const sendTyped = () => {
      if (edited && view[name]) send("type", {[name]: boxes.map((box) => box.value).join("-")})
      edited = false
    }
    const boxes = labels.map((label) =>
      h("input.year", {
        type: "number", "aria-label": label, onkeydown: (event) => event.key === "Enter" && sendTyped(),
        oninput: () => ((edited = true), setPlaying(false)),
        // On the way from one box to the other, the window may be reversed.
        onblur: (event) => !boxes.includes(event.relatedTarget) && sendTyped(),
      }))
    const show = (years) => years.forEach((year, i) => {
      if (!edited && boxes[i].valueAsNumber !== year) boxes[i].value = year
    })
    return Object.assign(boxes, {show})
  }
  const typed = yearBoxes("years", ["First year", "Last year"])
  const other = yearBoxes("versus", ["Compare from", "Compare to"])
  const versus = h(".row", {}, "with", other[0], "–", other[1])
  const compare = h("button", {title: "Which partners grew or shrank since another window", onclick: () => send("compare")}, "Compare")
  const breaks = h(".breaks")
  const ends = ["Window start", "Window end"].map((label, end) => slider(label, {}, (input) => {
    if (ends[0].valueAsNumber > ends[1].valueAsNumber) ends[1 - end].value = input.value
    const years = ends.map((e) => e.valueAsNumber)
    showYears(years)
    drag({years})
  }))
  const track = h(".window", {onclick: (event) => {
    if (event.target !== track) return
    const [first, last] = view.covered
    const year = Math.round(first + (last - first) * (event.offsetX - 16) / (track.clientWidth - 32))
    const nearest = ends[Number(2 * year > ends[0].valueAsNumber + ends[1].valueAsNumber)]
    nearest.valueAsNumber = year
    nearest.dispatchEvent(new Event("input"))
  }}, breaks, ends)
  const showYears = (years) => {
    const [first, last] = view.covered
    typed.show(years)
    years.forEach((year, i) => track.style.setProperty(`--end${i}`, String((year - first) / (last - first))))
    keep(breaks, view.breaks.map(([year, title]) => [(year - 0.5 - first) / (last - first), title]), ([at, title]) =>
      h("span", {title, style: `--at: ${at}`}, "break"))
  }
  const setPlaying = (on) => {
    clearInterval(player)
    player = on ? setInterval(() => view.settled && (view.can_step[1] ? send("step", 1) : setPlaying(false)), FRAME_MS) : null
    play.textContent = on ? "Pause" : "Play"
    play.setAttribute("aria-pressed", on)
  }
  const play = h("button.play", {onclick: () => {
    if (!player) send(view.can_step[1] ? "step" : "rewind", 1)
    setPlaying(!player)
  }}, "Play")
  const steps = [["Earlier window", "‹", -1], ["Later window", "›", 1]].map(([label, text, direction]) =>
    h("button", {"aria-label": label, title: label, onclick: () => send("step", direction)}, text))
  const period = h("p")
  const periodHint = h("p.muted.small.clip")
  const more = [0, 1].map(() => h("button.link.small", {onclick: () => send("dialog", view.more_years)}, "More years…"))
  const fixed = field("period", "Period", more[0], period, periodHint)
  const time = field("time", "Time window", h(".row", {}, more[1], typed[0], "–", typed[1]),
    h(".row", {}, h(".segmented", {}, steps[0], play, steps[1]), track))

  // A published page has a few windows, and none of the switches.
  const chosen = h("select.grow", {"aria-label": "Window", onchange: () => change({years: chosen.value})})
  const showWindows = () => {
    if (!chosen.parentNode) track.replaceWith(chosen)
    keep(chosen, view.windows, ([value, text]) => h("option", {value}, text))
    chosen.value = view.years?.join("-")
    typed[0].parentElement.hidden = fold.parentElement.hidden = true
  }

  const side = segmented("Side", (side) => change({side}))
  const sideGroup = h(".row", {}, h("b", {}, "Seed is"), side)
  const method = segmented("Method", (method) => send("method", method))
  const tuning = h(".row.tuning")
  const weighting = h("select", {"aria-label": "Weighting", onchange: () => change({weighting: weighting.value})})
  const drawers = segmented("More views", (drawer) => change({drawer: drawer === view.drawer ? "" : drawer}))

  const options = h(".switches.options.row.wrap", {hidden: true},
    h(".row.method", {}, h("b", {}, "Method"), method, tuning), weighting,
    h(".row.size", {title: "The largest share of all ties that the pair may hold"}, h("b", {}, "Size limit"), size, sizeValue))
  const unfold = (open) => {
    options.hidden = !open
    fold.setAttribute("aria-expanded", open)
  }
  const fold = h("button.fold", {"aria-expanded": "false", onclick: () => unfold(options.hidden)}, "Options")

  const showSliders = () => {
    // While a slider moves, the server echoes values that it has already left behind.
    clearTimeout(resync)
    if (performance.now() - touched < ECHO_MS) return (resync = setTimeout(showSliders, ECHO_MS))
    target.valueAsNumber = view.target ?? view.own_ratio ?? 0
    showTarget(view.target, view.picked)
    const percent = Number((100 * view.size).toPrecision(3))
    size.valueAsNumber = SIZES.findIndex((step) => step >= percent)
    sizeValue.value = `${percent}%`
    if (!view.covered) return
    ends.forEach((end, i) => Object.assign(end, {min: view.covered[0], max: view.covered[1], value: view.years[i]}))
    showYears(view.years)
  }
  const send = connect(model, (next) => {
    if (next.data !== view?.data) setPlaying(false)
    if (next.unusual && !view?.unusual) unfold(true)
    view = next
    fold.hidden = view.overview && view.weightings.length < 2
    compare.hidden = !view.covered
    compare.setAttribute("aria-pressed", !!view.versus)
    versus.hidden = !view.versus
    other.show(view.versus ?? [])
    root.classList.remove("waiting")
    root.classList.toggle("whole", view.overview)
    targetLabel.textContent = `Tightness target (${view.symbol})`
    showSliders()
    if (view.windows) showWindows()
    time.hidden = !view.covered
    fixed.hidden = !!view.covered || (view.overview && !view.more_years)
    period.textContent = view.period || "Not given"
    periodHint.textContent = view.years ? (view.windows ? "This page has this one window" : "The data has this one year") : "This data has no time axis"
    for (const link of more) link.hidden = !view.more_years
    steps.forEach((button, i) => (button.disabled = !view.can_step[i]))
    root.hidden = time.hidden && fixed.hidden && fold.hidden
    sideGroup.hidden = !view.directed || view.overview
    side.show(sides(view.sides), view.side)
    method.show(view.methods, view.method)
    keep(tuning, view.tuning, ([name, label, value, ran]) =>
      h("label.row", {title: "Leave empty for the default, which is shown in grey"}, label,
        h("input", {type: "text", value, placeholder: ran, onchange: (event) => change({[name]: event.target.value})})))
    weighting.hidden = view.weightings.length < 2
    keep(weighting, view.weightings, ([value, label]) => h("option", {value}, label))
    weighting.value = view.weighting
    drawers.show([
      ...(view.covered ? [["timeline", "Timeline", "Who was on which side in each window"]] : []),
      ...(view.overview ? [] : [["columns", "Two columns", "The pair, with the ties between its sides"]]),
    ], view.drawer)
  })
  const root = h(".knobs.waiting", {},
    h(".sliders", {},
      field("target", targetLabel, h(".row", {}, targetValue, auto), target, targetHint),
      time, fixed),
    h(".switches.row.wrap", {}, fold, sideGroup, h(".grow"), compare, versus, drawers), options)
  return root
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.ControlsPayload>} */
export function replay(page) {
  const beside = (direction) => page.windows[page.windows.indexOf(page.settings.years) + direction]
  return {
    actions: {
      step: (direction) => beside(direction) && page.change({years: beside(direction)}),
      rewind: () => page.change({years: page.windows[0]}),
    },
    restore: (own) => ({...own, target: page.settings.target, can_step: [-1, 1].map((direction) => !!beside(direction))}),
  }
}
