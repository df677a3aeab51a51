// Stands in for Panel: it gives a view's script a model, and a place on the page with its styles.
export function standIn({script, styles, parameters}, page) {
  const listeners = {}, element = document.createElement("div")
  const emit = (name, ...values) => listeners[name]?.forEach((listener) => listener(...values))
  const [render, replay] = new Function(`"use strict"\n${script}\nreturn [render, typeof replay === "function" && replay]`)()
  const {actions, restore = (own) => own, previews, children} = replay ? replay({...page, reply: (message) => emit("msg:custom", message)}) : {}
  const model = {
    ...parameters,
    on: (name, listener) => (listeners[name] ??= []).push(listener),
    get_child: children,
    send_msg(text) {
      const [action, value] = JSON.parse(text)
      ;({change: page.change, ...actions})[action]?.(value)
    },
  }
  const set = (name, value) => {
    const text = typeof value === "string" ? value : JSON.stringify(value ?? null)
    if (model[name] === text) return
    model[name] = text
    emit(name)
  }
  return {
    element, previews,
    // What is not a parameter is a field of the payload. The script starts with the first values.
    show(recorded, frame) {
      const values = Object.entries(restore(recorded, frame))
      for (const [name, value] of values) if (name in parameters) set(name, value)
      set("payload", Object.fromEntries(values.filter(([name]) => !(name in parameters))))
      if (element.shadowRoot) return
      const style = Object.assign(document.createElement("style"), {textContent: styles}), inner = document.createElement("div")
      inner.append(render({model}))
      element.attachShadow({mode: "open"}).append(style, inner)
    },
  }
}
