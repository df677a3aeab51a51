// The answers of a published page, restored to what the live views would send (see harvest.py).
const MOST_UNPACKED = 60e6  // letters
const DIGITS = new Uint8Array(128)
for (const [value, digit] of [...'0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;"=>?@^_`{|}~'].entries()) {
  DIGITS[digit.charCodeAt(0)] = value
}

async function inflated(element) {
  const [length, text] = element.textContent.split(" "), words = new DataView(new ArrayBuffer(4 * text.length / 5))
  for (let i = 0; i < text.length; i += 5) {
    let word = 0
    for (let j = i; j < i + 5; j++) word = 85 * word + DIGITS[text.charCodeAt(j)]
    words.setUint32(4 * i / 5, word)
  }
  const bytes = new Response(new Uint8Array(words.buffer, 0, Number(length))).body
  return await new Response(bytes.pipeThrough(new DecompressionStream("deflate"))).text()
}

// A seed's frames, from their columns.
function framesOf(record) {
  const frames = [0, ...record.stops].map(() => ({})), before = [[], []]
  for (const [column, values] of Object.entries(record)) {
    const [name, field] = column.split(".")
    if (field) frames.forEach((frame, i) => ((frame[name] ??= {})[field] = values?.[i] ?? null))
  }
  for (const {members} of frames) {
    members.across = members.nodes?.map((own, side) => own.map((n, i) => (before[side][n] = (before[side][n] ?? 0) + members.across[side][i])))
  }
  return frames
}

function folded(text) {
  return text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f\p{Bidi_Control}'’`]/gu, "").replace(/[,.()_/\s–-]+/g, " ").trim()
}

async function openStore() {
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
  const spellings = [...site.ids.map((id) => [id, id]), ...site.names.map((name, n) => [name, site.ids[n]]), ...site.aliases]
    .map(([text, id]) => [` ${folded(text)} `, id])
  const spelt = (test) => spellings.filter(([text]) => test(text)).sort((a, b) => a[0].length - b[0].length).map(([, id]) => id)
  const numbered = []
  const placesOf = ({places}) => (numbered[places] ??= new Map(JSON.parse(site.maps[places]).ids.map((id, n) => [id, n])))

  // The members of a frame as the table's rows, and as the map's places.
  const withMembers = (frame, window) => {
    const {across, outside} = frame.members, nodes = frame.members.nodes ?? []
    const places = placesOf(window)
    const rows = nodes.flatMap((own, side) => own.map((n, i) => {
      const total = window.totals[side][n], rest = total - across[side][i]
      return [site.ids[n], site.names[n], side ? "right" : "left", across[side][i], rest > 1e-8 * total ? rest : 0]
    }))
    const [left, right] = [0, 1].map((side) => (nodes[side] ?? []).map((n) => places.get(site.ids[n])).filter((n) => n >= 0))
    return {
      ...frame, map: {...frame.map, left, right},
      members: {...frame.members, rows, outside: outside.map(([n, ...rest]) => [site.ids[n], site.names[n], ...rest])},
    }
  }
  return {
    ...site, placesOf,
    name: (id) => site.names[numbers.get(id)],
    // The id that a whole text stands for, if it is only one.
    resolve(text) {
      const whole = ` ${folded(text)} `, found = new Set(spelt((other) => other === whole))
      return numbers.has(text) ? text : found.size === 1 ? [...found][0] : null
    },
    search(text) {
      const piece = folded(text)
      const tests = [(t) => t === ` ${piece} `, (t) => t.startsWith(` ${piece}`), (t) => t.includes(` ${piece}`), (t) => t.includes(piece)]
      return piece ? [...new Set(tests.flatMap(spelt))].slice(0, 8) : []
    },
    async record(window, id) {
      if (window !== open.window) prepare(open = {window, texts: []})
      const n = numbers.get(id), columns = JSON.parse(await textOf(open, Math.floor(n / site.block)))
      const record = Object.fromEntries(Object.entries(columns).map(([field, values]) => [field, values[n % site.block]]))
      const frames = framesOf(record)
      return {...record, frame: (number) => withMembers(frames[number], site.windows[window])}
    },
  }
}
