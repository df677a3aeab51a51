import {connect, h, keep} from "../_wiring/component.js"

/** @type {Render<Py.StatusPayload>} */
export function render({model}) {
  const notices = h(".list", {role: "alert"})
  const work = h(".list", {role: "status"})
  const send = connect(model, (view) => {
    keep(notices, view.notices, (notice) =>
      h(".toast.warn.notice.row", {}, h("span.grow", {}, notice),
        h("button.link", {"aria-label": "Dismiss", onclick: () => send("dismiss", notice)}, "✕")))
    keep(work, view.work.map(([key]) => key), (key) =>
      h(".toast.busy.row", {}, h("span.grow"), h("progress"),
        h("button.link", {onclick: () => send("cancel", key)}, "Cancel")))
    view.work.forEach(([, label, share], i) => {
      const [text, bar, cancel] = work.children[i].children
      cancel.hidden = !view.cancellable
      text.textContent = `${label}…`
      if (share === null) bar.removeAttribute("value")
      else bar.value = share
    })
  })
  return h(".list", {}, notices, work)
}

/** @type {import("./publishing/replay.d.ts").Replay<Py.StatusPayload>} */
export function replay(page) {
  return {actions: {dismiss: () => page.change({notices: []})}, restore: (own) => ({...own, notices: page.settings.notices})}
}
