// Formulas as MathML, which browsers draw by themselves. The notation is described at `Step`.

import {foreign, h} from "../_wiring/component.js"

function figure(value) {
  if (Number.isInteger(value)) return `${value}`
  return Math.abs(value) < 0.01 ? `${Number(value.toPrecision(3))}` : value.toFixed(3)
}

export function formula(text, facts) {
  const m = foreign("1998/Math/MathML")
  const tokens = text.match(/"[^"]*"|\$\w+|\/\/|\d+|[a-z]+|\S/gu)
  const atom = () => {
    const token = tokens.shift()
    if (token === "{") return m("mfrac", {}, row("//"), row("}"))
    if (token === "√") return m("mrow", {}, m("mo", {lspace: 0, rspace: 0}, token), atom())
    if (token === "(" || token === "[") {
      const close = token === "(" ? ")" : "]"
      return m("mrow", {}, m("mo", {stretchy: false}, token), row(close), m("mo", {stretchy: false}, close))
    }
    if (token[0] === '"') return m("mtext", {}, token.slice(1, -1).replaceAll(" ", "\u00a0"))
    if (token[0] === "$") return m("mn", {"data-fact": token.slice(1)}, figure(facts[token.slice(1)]))
    if (/\d/.test(token)) return m("mn", {}, token)
    if (/\p{L}/u.test(token)) return m("mi", token.length === 1 ? {class: "letter", mathvariant: "normal"} : {}, token)
    return m("mo", "∘/".includes(token) ? {lspace: "0.05em", rspace: "0.05em"} : {}, token)
  }
  const atoms = (end) => {
    const parts = []
    while (tokens.length && tokens[0] !== end) {
      const lifts = {"_": "msub", "^": "msup"}[tokens[0]]
      if (lifts) tokens.shift()
      parts.push(lifts ? m(lifts, {}, parts.pop(), atom()) : atom())
    }
    tokens.shift()
    return parts
  }
  const row = (end) => m("mrow", {}, atoms(end))

  // Browsers do not break a line of MathML, so it comes in pieces that wrap.
  const pieces = []
  for (const part of atoms()) {
    const sign = part.localName === "mo" && "=≤≥>+".includes(part.textContent)
    if (sign) part.setAttribute("form", "infix")
    if (sign || part.localName === "mtext" || !pieces.length) pieces.push([])
    pieces.at(-1).push(part)
  }
  return h(".formula", {}, pieces.map((parts) => m("math", {displaystyle: true}, parts)))
}
