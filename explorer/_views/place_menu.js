import {fill, h} from "../_wiring/component.js"

// What can be done with one place. `menu.open` takes the place, the view's `pins`, and an event.
export function placeMenu(send) {
  const menu = h(".menu", {popover: "auto", role: "menu", onkeydown: (event) => {
    const next = {ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling"}[event.key]
    if (next) event.target[next]?.focus()
    if (next) event.preventDefault()
  }})
  const item = (mark, text, ...message) =>
    h("button.row", {role: "menuitem", onclick: () => (menu.hidePopover(), send(...message))}, h(`span.dot.${mark}`), text)
  const open = (id, name, pins, event) => {
    const pinned = pins?.choices.find(([where]) => pins[where]?.includes(id))?.[0]
    const seed = id === pins?.seed, member = pins?.group.includes(id)
    fill(menu, h("b.clip", {}, name),
      seed ? h("p.muted", {}, "This is the seed.") : item("none", "Make it the seed", "change", {seed: id}),
      !seed && pins && item("none", member ? "Take it out of the seed" : "Add it to the seed", "join", [id]),
      !seed && !member && pins?.choices.map(([where, text]) =>
        where === pinned ? item(where, "Remove its pin", "pin", [id, null]) : item(where, text, "pin", [id, where])))
    menu.showPopover()
    const box = event.target.getBoundingClientRect()
    const [x, y] = event.clientX ? [event.clientX, event.clientY] : [box.left, box.bottom]
    menu.style.left = `${Math.min(x, innerWidth - menu.offsetWidth - 8)}px`
    menu.style.top = `${Math.min(y, innerHeight - menu.offsetHeight - 8)}px`
    menu.querySelector("button")?.focus()
  }
  return Object.assign(menu, {open})
}
