// Sending the files that a user chooses to the server, in pieces.
import {h} from "../../_wiring/component.js"

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader()
    reader.onload = () => resolve(`${reader.result}`.split("base64,")[1])
    reader.onerror = reject
    reader.readAsDataURL(blob)
  })
}

// The server names each piece that it wants, so a cancelled transfer simply stops.
export function sender(send) {
  let transfer = null
  let files = []
  let sent = null
  return {
    offer(chosen, role = "") {
      if (!chosen.length) return
      files = [...chosen]
      transfer = Math.random()
      send("begin", {transfer, role, files: files.map((file) => [file.name, file.size])})
    },
    async serve(at, size) {
      if (!at || at[0] !== transfer || `${at}` === sent) return
      sent = `${at}`
      const bytes = await base64(files[at[1]].slice(at[2], at[2] + size)).catch(() => "")
      send("piece", {at, bytes})
    },
  }
}

export function catchDrops(area, allowed, offer, hover) {
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files")
  let timer = null
  area.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    event.stopPropagation()
    event.dataTransfer.dropEffect = allowed() ? "copy" : "none"
    hover(allowed())
    clearTimeout(timer)
    timer = setTimeout(hover, 400, false)
  })
  area.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    event.stopPropagation()
    hover(false)
    offer(event.dataTransfer.files)
  })
}

export function picker(label, role, offer) {
  const input = h("input", {type: "file", hidden: true, multiple: role !== "places", "aria-label": label})
  input.onchange = () => {
    offer(input.files, role)
    input.value = ""
  }
  return input
}
