// Builds an element. Strings become text nodes, so a user's text is never read as HTML.
/** @type {<Tag extends string>(tag: Tag, attributes?: object, ...children: any[]) => Built<Tag>} */
export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".")
  const element = document.createElement(name || "div")
  element.classList.add(...classes)
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value)
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value)
  }
  if ("popover" in attributes) returnFocus(element)
  return fill(element, ...children)
}

// Inside a shadow root, a popover that closes does not hand the keyboard back by itself.
function returnFocus(popover) {
  let opener = null
  popover.addEventListener("beforetoggle", ({newState}) => {
    if (newState === "open") opener = popover.getRootNode().activeElement
    else if (popover.querySelector(":focus-visible")) opener?.focus({preventScroll: true})
  })
}

// Gives the like of `h` for SVG or MathML, where an attribute may well be "false".
export function foreign(space) {
  return (tag, attributes = {}, ...children) => {
    const element = document.createElementNS(`http://www.w3.org/${space}`, tag)
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value)
    return fill(element, ...children)
  }
}

// Shows an element only while it has something to say.
export function say(element, text) {
  Object.assign(element, {textContent: text || "", hidden: !text})
}

export function fill(element, ...children) {
  const refocus = focusIn(element)
  element.replaceChildren(...children.flat(2).filter((child) => child || child === 0))
  refocus?.()
  return element
}

// If the keyboard is in an element, gives a function that puts it back after a refill: on the same
// control, or else on the one in its place, or else on the element.
function focusIn(element) {
  const active = element.isConnected && element.querySelector(":focus-visible")
  if (!active) return null
  const controls = () => [...element.querySelectorAll("button, a[href], input, select, textarea, [tabindex]")]
    .filter((one) => !one.disabled && one.getClientRects().length)
  const identity = (one) => [one.tagName, one.closest("[data-id]")?.dataset.id, one.dataset.id ?? one.ariaLabel ?? one.textContent].join()
  const wanted = identity(active), place = controls().indexOf(active)
  return () => {
    const now = controls()
    const next = now.find((one) => identity(one) === wanted) ?? now[Math.min(place, now.length - 1)] ?? element
    if (next.tabIndex < 0) next.tabIndex = -1
    next.focus({preventScroll: true})
  }
}

// Calls draw with each payload, and gives the function that sends an action to Python.
/** @type {<P>(model: Model<P>, draw: (payload: P) => void) => (action: string, value?: any) => void} */
export function connect(model, draw) {
  const redraw = () => {
    const payload = JSON.parse(model.payload)
    if (payload) draw(payload)
  }
  model.on("payload", redraw)
  queueMicrotask(redraw)
  return actions(model)
}

export function actions(model) {
  return channelOf(model) ? onceGreeted(model) : (action, value) => post(model, action, value)
}

function post(model, action, value = null) {
  markKnown(model)
  model.send_msg(JSON.stringify([action, value]))
}

function channelOf(model) {
  return model.document?.roots().find((root) => root.client_comm_id)
}

// JupyterLab 4.4 opens an output's channel on the kernel's main thread and uses it on another, so
// a busy kernel drops the first messages. A greeting is therefore repeated until Python answers.
export function greet(model, facts, answered = () => {}) {
  const channel = channelOf(model)
  let timer = null
  const call = (pause) => {
    post(model, "greet", {...facts, channel: channel?.client_comm_id})
    channel?.process_events?.()  // else Panel holds it until a dropped message has its receipt
    timer = setTimeout(call, pause, Math.min(1.5 * pause, 5000))
  }
  model.on(["greetings", "remove"], () => clearTimeout(timer))
  model.on("greetings", answered)
  call(300)
}

function onceGreeted(model) {
  let waiting = []
  const flush = () => {
    const due = waiting ?? []
    waiting = null
    for (const [action, value] of due) post(model, action, value)
  }
  return (action, value) => {
    if (!waiting) post(model, action, value)
    else if (waiting.push([action, value]) === 1) greet(model, {}, flush)
  }
}

// BokehJS 3.9 takes a model that arrived in a patch for one that the server lacks, and tries to
// send it back whole with its first event. Making an empty patch marks all models as known.
export function markKnown(model) {
  model.document?.create_json_patch([])
}

// Runs at once, then at most every `pause` ms, and always with the last arguments.
export function throttled(action, pause) {
  let timer = null
  let waiting = null
  const tick = () => {
    timer = waiting && setTimeout(tick, pause)
    if (waiting) action(...waiting)
    waiting = null
  }
  return (...values) => {
    waiting = values
    if (!timer) tick()
  }
}

// Runs once the map is painted, with the last arguments.
export function afterPaint(action) {
  let waiting = null
  const run = () => {
    const values = waiting
    waiting = null
    action(...values)
  }
  return (...values) => {
    if (!waiting) requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(run)))
    waiting = values
  }
}

// Refills a group of buttons or options only when they change, so that focus stays put.
/** @type {<const T>(element: Built<"">, items: readonly T[], build: (item: T, i: number) => any) => void} */
export function keep(element, items, build) {
  const key = JSON.stringify(items)
  if (element.builtFrom !== key) fill(element, items.map(build))
  element.builtFrom = key
}

// A row of buttons of which one is pressed. Items are [value, label, hint].
export function segmented(label, choose) {
  const group = h(".segmented", {role: "group", "aria-label": label})
  const show = (items, chosen) => {
    keep(group, items, ([value, text, title]) =>
      h("button", {value, title, onclick: () => choose(value)}, text))
    for (const button of group.children) button.setAttribute("aria-pressed", button.value === chosen)
  }
  return Object.assign(group, {show})
}

// A modal dialog, shown while `dialog.set(true)`. `closed` runs when the user shuts it.
export function modal(closed, ...content) {
  const title = h("h2")
  const dialog = h("dialog", {oncancel: closed},
    h("header", {}, title, h("button.quiet", {"aria-label": "Close", onclick: closed}, "✕")),
    ...content)
  let wanted = false
  const set = (open, text = "") => {
    title.textContent = text
    dialog.setAttribute("aria-label", text)
    wanted = open
    const apply = () => {
      if (wanted && !dialog.isConnected) requestAnimationFrame(apply)
      else if (wanted && !dialog.open) dialog.showModal()
      else if (!wanted && dialog.open) dialog.close()
    }
    apply()
  }
  return Object.assign(dialog, {set})
}

