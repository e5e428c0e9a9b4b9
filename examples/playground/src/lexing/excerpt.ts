// A part of an automaton that is small enough to read: the states nearest to one of them. It works on the lines of the DOT
// that `graph` writes for one mode, where each state and each edge has a line of its own.

const STATE = /^\s*m0_(\w+) \[/
const EDGE = /^\s*m0_(\w+) -> m0_(\w+) /
export const START = 'start'

/** In edges: the largest automaton that is shown whole, and a part of a larger one. More cross too often to be followed. */
const WHOLE = 64
const PART = 28

export const stateOf = (node: string): string => node.slice('m0_'.length)

export interface Excerpt {
  dot: string
  /** The states whose edges are left out. */
  open: Set<string>
  /** The number of states that are shown, and that there are. */
  shown: number
  states: number
}

/** A state is shown with all of its edges or with none. Those of `from` are always shown, even if they are too many. */
export function excerpt(dot: string, from: string): Excerpt {
  const lines = dot.split('\n')
  const targets = new Map<string, string[]>()
  for (const line of lines) {
    const [, source, target] = EDGE.exec(line) ?? []
    if (source && !targets.get(source)?.push(target)) targets.set(source, [target])
  }
  const most = [...targets.values()].flat().length > WHOLE ? PART : WHOLE
  const seen = new Set([from])
  const open = new Set<string>()
  const firsts = from === START ? (targets.get(START) ?? []) : []
  let edges = 0
  // A Set's iterator also visits what is added meanwhile, so this goes breadth first.
  for (const state of seen) {
    const next = targets.get(state) ?? []
    if (next.length && edges + next.length > most && state !== from && state !== firsts[0]) open.add(state)
    else {
      edges += next.length
      for (const target of next) seen.add(target)
    }
  }
  const kept = lines.flatMap((line) => {
    const source = EDGE.exec(line)?.[1]
    if (source) return seen.has(source) && !open.has(source) ? line : []
    const state = STATE.exec(line)?.[1]
    if (!state) return line
    if (open.has(state)) return line.replace(/\]$/, ', style="rounded,filled", fillcolor="#ddd5fa"]')
    return seen.has(state) ? line : []
  })
  const states = lines.filter((line) => STATE.test(line)).length - 1
  return { dot: kept.join('\n'), open, shown: seen.size - Number(seen.has(START)), states }
}
