// Says why a served page has no connection, and loads it again once the server answers.
// Times are counted in ticks of a second, so that a laptop's sleep is not taken for silence.
const SILENCE = 12 // three of the server's beats
const SETTLED = 10 // a connection that has lasted this long is a sound one
const QUICK_RELOADS = 4 // so many may follow each other at once, and later ones wait
const BACK_OFF = 30
const STALE = 300_000 // milliseconds, after which Bokeh lets a page open no websocket
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/

// What the tab remembers from one load to the next. A browser may forbid that.
function remembered(change = {}) {
  const key = `twosides:${location.pathname}`
  try {
    const values = {...JSON.parse(sessionStorage.getItem(key)), ...change}
    sessionStorage.setItem(key, JSON.stringify(values))
    return values
  } catch {
    return {}
  }
}

function addressWith(changes) {
  const url = new URL(location.href)
  for (const [name, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(name, value)
    else url.searchParams.delete(name)
  }
  return url
}

function textElement(tag, textContent = "") {
  return Object.assign(document.createElement(tag), {textContent})
}

// One message at a time, above any other dialog. Lines are [tag, text].
function messageBox(retry) {
  const box = Object.assign(textElement("dialog"), {className: "connection", role: "alertdialog", tabIndex: -1})
  const button = Object.assign(textElement("button", "Reload now"), {onclick: retry})
  box.oncancel = (event) => event.preventDefault()
  return {
    show(title, ...lines) {
      if (box.open && box.ariaLabel === title) return
      box.ariaLabel = title
      box.replaceChildren(textElement("h2", title), ...lines.map((line) => textElement(...line)), button)
      if (box.open) return
      document.body.append(box)
      box.showModal()
      box.focus() // a key meant for the page must not press the button
    },
    hide() {
      box.close()
      box.remove()
    },
  }
}

function remedy(panel) {
  const [command, flag] = panel
    ? ["panel serve", `--allow-websocket-origin ${location.host}`]
    : ["twosides serve", `--public-url ${location.origin}${location.pathname}`]
  return [["p", `If you run this server, add this to “${command}”:`], ["code", flag]]
}

// Bokeh tells nobody of a websocket that never opens, or of one that falls silent.
function observeSocket(onBeat) {
  const link = {made: false, heard: false, beating: false, closed: false, quiet: 0}
  globalThis.WebSocket = class extends WebSocket {
    constructor(url, protocols) {
      super(url, protocols)
      if (protocols?.[0] !== "bokeh") return
      Object.assign(link, {made: true, stale: performance.now() > STALE})
      this.addEventListener("message", ({data}) => {
        Object.assign(link, {heard: true, quiet: 0})
        const beat = data.length < 200 && data.includes('"beat"') && JSON.parse(data).events?.find((event) => event.msg_type === "beat")
        if (!beat || link.beating) return
        link.beating = true
        onBeat(beat.msg_data)
      })
      this.addEventListener("close", () => (link.closed = true))
    }
  }
  return link
}

// Every Bokeh server has this file, and asking for it starts no session.
async function serverAnswers() {
  const /** @type {RequestInit} */ options = {method: "HEAD", cache: "no-store", redirect: "error", signal: AbortSignal.timeout(4000)}
  return await fetch("static/js/bokeh.min.js", options).then((reply) => reply.ok, () => false)
}

function keepConnected(token, panel) {
  const link = observeSocket((present) => remembered({token: (token = present)}))
  // A socket that fails to open just after a sound one is tried again before it counts as refused.
  const {reloads = 0, failed = true} = remembered({token})
  let [age, lostFor, paused, wasDown] = [0, 0, 0, false]
  const reload = () => {
    if (paused === Infinity) return
    paused = Infinity
    remembered({reloads: age < SETTLED ? reloads + 1 : 0, failed: !link.heard})
    location.replace(addressWith({resume: token}))
  }
  const message = messageBox(() => {
    paused = 0
    reload()
  })
  // Some browsers close the socket as soon as the user starts to leave.
  addEventListener("beforeunload", () => (paused = Math.max(paused, 5)))

  // The beats begin once the page has arrived and is drawn, which may take long.
  const silent = () => link.quiet > (link.beating ? SILENCE : 10 * SILENCE)
  const lost = () => link.closed || silent() || (!link.made && link.quiet > SILENCE)
  const sayLost = () => message.show("The connection to the server is lost",
    ["p", "This view comes back by itself once the server answers."])
  const sayRefused = () => message.show("This page cannot connect to its server", ...remedy(panel),
    ["p", "If that is there already, a proxy or firewall on the way is not passing websockets."])

  async function recover() {
    const neverOpened = link.closed && !link.heard && !link.stale
    if (!neverOpened) sayLost()
    const answers = await serverAnswers()
    if (paused || !lost()) return
    if (!answers) {
      wasDown = true
      sayLost()
    } else if (neverOpened && failed && !wasDown) sayRefused()
    // A server that was only busy has sent its beats by the next tick.
    else if (lostFor > (reloads < QUICK_RELOADS ? Number(!link.closed) : BACK_OFF)) reload()
  }

  setInterval(() => {
    if (document.readyState === "loading" || (paused && paused--)) return
    link.quiet++
    if (lost()) {
      lostFor++
      return recover()
    }
    ;[lostFor, wasDown] = [0, false]
    message.hide()
    if (link.heard && ++age === SETTLED) remembered({reloads: 0, failed: false})
  }, 1000)
}

export function watchConnection(/** @type {Py.Watched} */ {refusal, local, token: own, panel}) {
  if (refusal) {
    const show = () => messageBox(() => location.reload()).show("This is not the server’s address", ["p", refusal], ...remedy())
    return addEventListener("DOMContentLoaded", show)
  }
  const asked = new URLSearchParams(location.search)
  const {token} = remembered()
  // A tab's own file has no link, so a reload by hand asks for it too.
  const reloaded = document.wasDiscarded || performance.getEntriesByType("navigation")[0]?.type === "reload"
  const ownFile = asked.has("v") && !["data", "lesson", "resume"].some((name) => asked.has(name))
  const changes = {
    ...(reloaded && ownFile && token && {resume: token}),
    // Only the browser can tell of a proxy that leaves no trace in the request.
    ...(local && !LOOPBACK.test(location.hostname) && {forwarded: "1"}),
  }
  if (Object.keys(changes).length) {
    globalThis.WebSocket = /** @type {any} */ (class {}) // this page must not start
    return location.replace(addressWith(changes))
  }
  if (asked.has("resume") || asked.has("forwarded")) history.replaceState(null, "", addressWith({resume: null, forwarded: null}))
  keepConnected(own, panel)
}
