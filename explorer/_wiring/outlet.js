import {greet} from "./component.js"

// A page that is loaded again has new models, so each is one copy of the output.
const copies = new WeakMap()

export function render({model, data}) {
  if (!copies.has(data)) copies.set(data, String(Math.random()))
  greet(model, {copy: copies.get(data)})
  return model.get_child("slot")
}
