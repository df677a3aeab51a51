// The answers of a published page, restored to what the live views would send (see harvest.py).
async function inflated(element) {
  const raw = atob(element.textContent), bytes = new Uint8Array(raw.length)
  for (let i = 0; i < raw.length; i++) bytes[i] = raw.charCodeAt(i)
  return await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text()
}

function folded(text) {
  return text.normalize("NFKD").toLowerCase().replace(/[\u0300-\u036f'’`]/g, "").replace(/[,.()_/\s–-]+/g, " ").trim()
}

async function openStore() {
  const site = JSON.parse(await inflated(document.getElementById("site")))
  const blocks = [...document.querySelectorAll("script.block")], unpacked = new Map()
  const numbers = new Map(site.ids.map((id, n) => [id, n]))
  const spellings = [...site.ids.map((id) => [id, id]), ...site.names.map((name, n) => [name, site.ids[n]]), ...site.aliases]
    .map(([text, id]) => [` ${folded(text)} `, id])
  const spelt = (test) => spellings.filter(([text]) => test(text)).sort((a, b) => a[0].length - b[0].length).map(([, id]) => id)
  const numbered = []
  const placesOf = ({places}) => (numbered[places] ??= new Map(JSON.parse(site.maps[places]).ids.map((id, n) => [id, n])))

  // The members of a frame as the table's rows, and as the map's places.
  const withMembers = (frame, window) => {
    const {nodes = [], across, outside} = frame.members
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
      const n = numbers.get(id), at = window * Math.ceil(site.ids.length / site.block) + Math.floor(n / site.block)
      if (!unpacked.has(at)) unpacked.set(at, (await inflated(blocks[at])).split("\n"))
      const record = JSON.parse(unpacked.get(at)[n % site.block]), frames = []
      if (unpacked.size > 40) unpacked.delete(unpacked.keys().next().value)
      for (const changes of record.frames) {
        frames.push(Object.fromEntries(Object.entries(changes).map(([name, own]) => [name, {...frames.at(-1)?.[name], ...own}])))
      }
      return {...record, frame: (number) => withMembers(frames[number], site.windows[window])}
    },
  }
}
