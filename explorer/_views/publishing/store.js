// The answers of a published page, as harvest.py recorded them.
const MOST_UNPACKED = 60e6  // letters
const DIGITS = new Uint8Array(128)
for (const [value, digit] of [...'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;"=>?@^_`{|}~'].entries()) {
  DIGITS[digit.charCodeAt(0)] = value
}

export async function inflated(element) {
  const [length, text] = element.textContent.split(" "), words = new DataView(new ArrayBuffer(4 * text.length / 5))
  for (let i = 0; i < text.length; i += 5) {
    let word = 0
    for (let j = i; j < i + 5; j++) word = 85 * word + DIGITS[text.charCodeAt(j)]
    words.setUint32(4 * i / 5, word)
  }
  const bytes = new Response(new Uint8Array(words.buffer, 0, Number(length))).body
  return await new Response(bytes.pipeThrough(new DecompressionStream("deflate"))).text()
}

export function folded(text) {
  return text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f\p{Bidi_Control}'’`]/gu, "").replace(/[,.()_/\s–-]+/g, " ").trim()
}

export async function openStore() {
  const site = JSON.parse(await inflated(document.getElementById("site")))
  const blocks = [...document.querySelectorAll("script.block")], each = Math.ceil(site.ids.length / site.block)
  let open = {}
  const textOf = (own, at) => (own.texts[at] ??= inflated(blocks[own.window * each + at]))
  // The window on show is unpacked bit by bit, so that a click seldom waits for that.
  const prepare = async (own) => {
    for (let at = 0, size = 0; at < each && size < MOST_UNPACKED; at++) {
      await new Promise((resolve) => setTimeout(resolve, at ? 20 : 1000))
      if (own !== open) return
      size += (await textOf(own, at)).length
    }
  }
  const numbers = new Map(site.ids.map((id, n) => [id, n]))
  const spellings = [...site.ids.map((id) => [id, id, true]), ...site.names.map((name, n) => [name, site.ids[n]]), ...site.aliases]
    .map(([text, id, isId = false]) => [` ${folded(text)} `, id, isId])
  const unshared = (values) => Object.fromEntries(Object.entries(values).map(([key, n]) => [key, site.shared[n]]))
  return {
    ...site, spellings, folded,
    views: Object.entries(site.views).map(([name, view]) => [name, unshared(view)]),
    name: (id) => site.names[numbers.get(id)],
    // The id that a whole text stands for, if it is only one. A node comes before another place.
    resolve(text) {
      const whole = ` ${folded(text)} `, all = [...new Set(spellings.filter(([other]) => other === whole).map(([, id]) => id))]
      const nodes = all.filter((id) => numbers.get(id) < site.nodes), found = nodes.length ? nodes : all
      return numbers.has(text) ? text : found.length === 1 ? found[0] : undefined
    },
    // All that is recorded for a seed in a window.
    async record(years, id) {
      const window = site.windows.indexOf(years)
      if (window !== open.window) prepare(open = {window, texts: []})
      const n = numbers.get(id), columns = JSON.parse(await textOf(open, Math.floor(n / site.block)))
      const own = Object.entries(columns).map(([key, values]) => [key, values[n % site.block]])
      return {...site.recorded, ...unshared(site.by_window[window]), ...Object.fromEntries(own)}
    },
  }
}

// One view's values. A key is a scope, a view and a name. Themes, frames and the overview's frames have a value each.
export function valuesOf(record, view, at) {
  const own = Object.entries(record).map(([key, value]) => [...key.split(" "), value]).filter(([, owner]) => owner === view)
  const whole = at.overview !== null && own.some(([scope]) => scope === "overview"), unused = whole ? ["seed", "frame"] : ["overview"]
  return Object.fromEntries(own.filter(([scope]) => !unused.includes(scope))
    .map(([scope, , name, value]) => [name, scope in at ? value?.[at[scope]] ?? null : value]))
}
