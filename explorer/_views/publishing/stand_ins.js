// Stands in for Panel: it gives a view's script a model, and a place on the page with its styles.
function standIn(render, sheet, actions, children = []) {
  const listeners = {}, element = document.createElement("div")
  const emit = (name, ...values) => listeners[name]?.forEach((listener) => listener(...values))
  const model = {
    payload: "null", figure: "", lines: "null", outlines: "null", places: "null", under: "null", ties: "null", marked: "null",
    on: (name, listener) => (listeners[name] ??= []).push(listener),
    get_child: () => children,
    send_msg(text) {
      const [action, value] = JSON.parse(text)
      actions[action]?.(value)
    },
  }
  return {
    element,
    reply: (message) => emit("msg:custom", message),
    // Each value is JSON, or is made so. The script starts with the first values.
    set(values) {
      for (const [name, value] of Object.entries(values)) {
        const text = typeof value === "string" ? value : JSON.stringify(value ?? null)
        if (model[name] === text) continue
        model[name] = text
        emit(name)
      }
      if (element.shadowRoot) return
      const style = Object.assign(document.createElement("style"), {textContent: sheet}), inner = document.createElement("div")
      inner.append(render({model}))
      element.attachShadow({mode: "open"}).append(style, inner)
    },
  }
}
