import { instance } from '@viz-js/viz'
import { expose } from 'comlink'
import { type GraphOptions, graph } from 'spanlex/graph'
import { excerpt, stateOf } from '../lexing/excerpt.js'
import { parseSpec } from '../lexing/parse-spec.js'

/** The page lays out the picture's text, so long labels count too. */
const MAX_DOT = 200_000
const PIXELS_PER_POINT = 4 / 3

/** A state in the picture. Its middle and its size are fractions of the picture's. */
export interface Spot {
  state: string
  x: number
  y: number
  width: number
  height: number
}

export interface Drawing {
  /** Of the whole automaton. */
  dot: Blob
  svg: Blob
  /** In pixels. */
  width: number
  height: number
  /** The state that the picture starts from, and those that lead on to more. */
  origin: Spot
  doors: Spot[]
  shown: number
  states: number
}

/** What is used of Graphviz's JSON. Places are in points from the bottom left, and sizes in inches. */
interface Layout {
  bb: string
  objects: { name: string; pos?: string; width: string; height: string }[]
}

const graphviz = instance()
let last: { key: string; dot: string } | undefined

const api = {
  async draw(source: string, options: GraphOptions, from: string): Promise<Drawing> {
    const key = JSON.stringify([source, options])
    if (last?.key !== key) last = { key, dot: graph(parseSpec(source), options) }
    const dot = new Blob([last.dot], { type: 'text/vnd.graphviz' })
    const { dot: part, open, shown, states } = excerpt(last.dot, from)
    if (part.length > MAX_DOT) throw new Error('its labels are too long. Choose one rule.')
    const graphAttributes = { bgcolor: 'transparent', pad: 0 }
    const { output, errors } = (await graphviz).renderFormats(part, ['svg', 'json0'], { graphAttributes })
    if (!output) throw new Error(errors[0]?.message)
    const { bb, objects }: Layout = JSON.parse(output.json0)
    const [, , width, height] = bb.split(',').map(Number)
    const spots = objects.flatMap((node): Spot | [] => {
      // The mode's cluster has no place.
      if (!node.pos) return []
      const [x, y] = node.pos.split(',').map(Number)
      const size = { width: (72 * Number(node.width)) / width, height: (72 * Number(node.height)) / height }
      return { state: stateOf(node.name), x: x / width, y: 1 - y / height, ...size }
    })
    const origin = spots.find(({ state }) => state === from) ?? spots[0]
    const doors = spots.filter(({ state }) => open.has(state))
    const svg = new Blob([output.svg], { type: 'image/svg+xml' })
    return {
      dot,
      svg,
      width: width * PIXELS_PER_POINT,
      height: height * PIXELS_PER_POINT,
      origin,
      doors,
      shown,
      states,
    }
  },
}

export type GraphApi = typeof api
expose(api)
