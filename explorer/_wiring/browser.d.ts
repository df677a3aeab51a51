// What a script is given. `Py` holds the shapes that Python declares: see `Component.present`.
type Json<T> = string & {shape: T}
interface JSON { parse<T>(text: Json<T>): T }

// `More` has the shapes of a view's other JSON parameters, by name.
type Model<Payload = unknown, More = unknown> = {[Name in keyof More]: Json<More[Name]>} & {
  payload: Json<Payload>
  figure: string
  document?: any
  on(names: string | string[], listener: (message?: any) => void): void
  send_msg(text: string): void
  get_child(name: string): any
}
type Render<Payload = unknown, More = unknown> = (given: {model: Model<Payload, More>, data?: object}) => Node
declare const Bokeh: any

// What `h("button.primary")` makes.
type Built<Tag> = Tag extends `${infer Name}.${string}` ? Built<Name>
  : (Tag extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[Tag] : HTMLElement) & {children: any, firstChild: any, builtFrom?: string}
interface Document { wasDiscarded?: boolean }
interface Performance { getEntriesByType(type: "navigation"): PerformanceNavigationTiming[] }
interface Element { setAttribute(name: string, value: number | boolean): void }
