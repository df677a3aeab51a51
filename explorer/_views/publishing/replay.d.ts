// What a view's script is given on a published page, and what its `replay` gives back.
export interface Page {
  settings: {
    seed: string, years: string | null, target: number | null, theme: string, notices: string[],
    overview: boolean, lit: number | null, preview: number | null, pointed: string | null, [choice: string]: any,
  }
  change(settings: object): void
  choose(seed: string, name?: string): void  // a seed that the page may lack
  resolve(text: string): string | undefined
  place: string
  reply(message: object): void  // as from `_send_msg`
  query(): string
  windows: Array<string | null>
  ids: string[]  // the nodes, and then the places that are none
  names: string[]
  name(id: string): string
  folded(text: string): string
  spellings: Array<[folded: string, id: string, isId: boolean]>  // with a space at each end
  pairs(): number[][][]  // in each frame of the seed, each side's members as numbers of ids
  targets(): Array<number | null>  // the least that shows each frame
  parts: Record<string, HTMLElement>
}

// `Packed` is what the view's `record` adds to its payload, or puts in another form.
export type Replay<Payload, Packed = unknown> = (page: Page) => {
  restore?(recorded: Omit<Payload, keyof Packed> & Packed, frame: number): Partial<Payload>
  actions?: Record<string, (value: any) => void>
  previews?: boolean  // whether it shows the frame under the mouse
  children?(): HTMLElement[]
}
