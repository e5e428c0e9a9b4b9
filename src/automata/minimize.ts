// DFA minimization by Hopcroft's partition refinement, then merging of the classes that have come to behave alike.
//
// States that can never reach a match become the dead state first. Edges to the dead state are then left out, which is
// sound as long as every initial block is a splitter (Valmari and Lehtinen, 2008). States with different homes stay
// apart, because the fused table must know how the next token starts. So do those with different rivals, which
// an error names.

import { ACTION_MASK, STATE_SHIFT } from '../table/layout.js'
import type { Dfa } from '../table/types.js'
import { joinRuns } from './partition.js'
import type { Work } from './work.js'

const STRETCH = 8192

/** The edges into each state, as `cell index`, from `offsets[state]` up to `offsets[state + 1]`. */
interface Incoming {
  readonly offsets: Int32Array
  readonly edges: Int32Array
}

/** Calls `visit` for the cells from one index up to another, a few thousand at a time. */
function* inStretches(length: number, visit: (from: number, to: number) => void): Work<void> {
  for (let from = 0; from < length; from += STRETCH) yield visit(from, Math.min(from + STRETCH, length))
}

function* incoming({ cells, states }: Dfa): Work<Incoming> {
  const offsets = new Int32Array(states + 1)
  yield* inStretches(cells.length, (from, to) => {
    for (let i = from; i < to; i++) if (cells[i] >>> STATE_SHIFT) offsets[cells[i] >>> STATE_SHIFT]++
  })
  for (let state = 1; state <= states; state++) offsets[state] += offsets[state - 1]
  const edges = new Int32Array(offsets[states])
  yield* inStretches(cells.length, (from, to) => {
    for (let i = from; i < to; i++) if (cells[i] >>> STATE_SHIFT) edges[--offsets[cells[i] >>> STATE_SHIFT]] = i
  })
  return { offsets, edges }
}

/** Marks the states from which some match can be reached. */
function* liveStates({ cells, states, alphabet }: Dfa, { offsets, edges }: Incoming): Work<Uint8Array> {
  const width = alphabet.classes + 1
  const live = new Uint8Array(states)
  const queue: number[] = []
  const reach = (cell: number): void => {
    const state = (cell / width) | 0
    if (!live[state]) queue.push(state)
    live[state] = 1
  }
  yield* inStretches(cells.length, (from, to) => {
    for (let i = from; i < to; i++) if (cells[i] & ACTION_MASK) reach(i)
  })
  for (const state of queue) {
    for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) reach(edges[edge])
    yield
  }
  return live
}

/** Numbers `count` items from 0 so that equal ones get the same number. `at` reads an item's `size` integers. */
function* group(count: number, size: number, at: (item: number, index: number) => number): Work<number[]> {
  const buckets = new Map<number, number[]>()
  const groups: number[] = []
  let found = 0
  for (let item = 0; item < count; item++) {
    let hash = 0
    for (let index = 0; index < size; index++)
      hash = (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + at(item, index)) | 0
    const bucket = buckets.get(hash) ?? []
    buckets.set(hash, bucket)
    const twin = bucket.find((other) => {
      for (let index = 0; index < size; index++) if (at(item, index) !== at(other, index)) return false
      return true
    })
    if (twin === undefined) bucket.push(item)
    groups.push(twin === undefined ? found++ : groups[twin])
    yield
  }
  return groups
}

/** Refines `blockOf` until states in one block go to one block on each class. Dead states must be alone in theirs. */
function* refine(blockOf: number[], live: Uint8Array, width: number, { offsets, edges }: Incoming): Work<void> {
  // The states of each block lie together in `order`, with those that a splitter has marked at the front.
  const order = blockOf.map((_, state) => state).sort((a, b) => blockOf[a] - blockOf[b])
  const places = new Int32Array(order.length)
  const firsts: number[] = []
  const ends: number[] = []
  order.forEach((state, place) => {
    places[state] = place
    firsts[blockOf[state]] ??= place
    ends[blockOf[state]] = place + 1
  })
  const marked = new Int32Array(order.length)
  const splitters = firsts.map((_, block) => block).filter((block) => live[order[firsts[block]]])
  const sources = Array.from({ length: width }, (): number[] => [])

  const split = (states: readonly number[]): void => {
    const touched: number[] = []
    for (const state of states) {
      const block = blockOf[state]
      if (!marked[block]) touched.push(block)
      const front = firsts[block] + marked[block]++
      order[places[state]] = order[front]
      places[order[front]] = places[state]
      order[front] = state
      places[state] = front
    }
    for (const block of touched) {
      const middle = firsts[block] + marked[block]
      marked[block] = 0
      if (middle === ends[block]) continue
      // The smaller part becomes the new block, and is the only new splitter needed.
      const takesFront = middle - firsts[block] <= ends[block] - middle
      const part = firsts.push(takesFront ? firsts[block] : middle) - 1
      ends.push(takesFront ? middle : ends[block])
      ;(takesFront ? firsts : ends)[block] = middle
      for (let place = firsts[part]; place < ends[part]; place++) blockOf[order[place]] = part
      splitters.push(part)
    }
  }

  const splitBy = (block: number): void => {
    const columns: number[] = []
    for (let place = firsts[block]; place < ends[block]; place++) {
      for (let edge = offsets[order[place]]; edge < offsets[order[place] + 1]; edge++) {
        const column = edges[edge] % width
        if (sources[column].push((edges[edge] - column) / width) === 1) columns.push(column)
      }
    }
    for (const column of columns) {
      split(sources[column])
      sources[column] = []
    }
  }
  while (splitters.length) yield splitBy(splitters.pop() as number)
}

function* mergeStates(dfa: Dfa): Work<Dfa> {
  const { cells, states, homes, rivals, alphabet } = dfa
  const width = alphabet.classes + 1
  const edges = yield* incoming(dfa)
  const live = yield* liveStates(dfa, edges)
  const labels = new Map(Array.from(rivals, ([state, kinds]) => [kinds.join(), state]))
  const blockOf = yield* group(states, width + 2, (state, column) => {
    if (column < width) return cells[state * width + column] & ACTION_MASK
    if (column === width) return homes[state] * 2 + live[state]
    return rivals.has(state) ? (labels.get(String(rivals.get(state))) as number) : 0
  })
  yield* refine(blockOf, live, width, edges)

  // Numbered breadth first, so that the states near the start share cache lines. A start state is never the dead one.
  const kept = [0]
  const numbers = new Int32Array(states)
  const numberOf = (state: number): number => {
    numbers[blockOf[state]] ||= kept.push(state) - 1
    return numbers[blockOf[state]]
  }
  const starts = dfa.starts.map(numberOf)
  const merged = new Int32Array(cells.length + width)
  for (let state = 1; state < kept.length; state++) {
    for (let column = 0; column < width; column++) {
      const cell = cells[kept[state] * width + column]
      const next = live[cell >>> STATE_SHIFT] ? numberOf(cell >>> STATE_SHIFT) : 0
      merged[state * width + column] = (next << STATE_SHIFT) | (cell & ACTION_MASK)
    }
    yield
  }
  const keptRivals = new Map<number, readonly number[]>()
  kept.forEach((state, number) => {
    const kinds = rivals.get(state)
    if (kinds) keptRivals.set(number, kinds)
  })
  const keptHomes = kept.map((state) => homes[state])
  return { alphabet, starts, states: kept.length, homes: keptHomes, rivals: keptRivals, cells: merged }
}

function* mergeClasses(dfa: Dfa): Work<Dfa> {
  const { states, alphabet } = dfa
  const width = alphabet.classes + 1
  const { behind = new Int32Array() } = alphabet
  const behindRows = behind.length / width
  const groups = yield* group(alphabet.classes, states + behindRows + 1, (column, row) => {
    if (row < states) return dfa.cells[row * width + column]
    return behind[(row - states) * width + column] ?? alphabet.contextOf[column]
  })
  const columns: number[] = []
  groups.forEach((merged, column) => {
    columns[merged] ??= column
  })
  const classes = columns.length
  const contextOf = columns.map((column) => alphabet.contextOf[column])
  columns.push(alphabet.classes)
  function* narrow(wide: Int32Array, rows: number): Work<Int32Array> {
    const cells = new Int32Array(rows * (classes + 1))
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column <= classes; column++) cells[at++] = wide[row * width + columns[column]]
      yield
    }
    return cells
  }
  const runs = joinRuns(
    alphabet.bounds,
    alphabet.boundClasses.map((index) => groups[index]),
  )
  const badges = (yield* narrow(behind, behindRows)).map((cell) => (cell & ~ACTION_MASK) | groups[cell & ACTION_MASK])
  const merged = { classes, ...runs, contexts: alphabet.contexts, contextOf, behind: alphabet.behind && badges }
  return { ...dfa, alphabet: merged, cells: yield* narrow(dfa.cells, states) }
}

export function* minimize(dfa: Dfa): Work<Dfa> {
  return yield* mergeClasses(yield* mergeStates(dfa))
}
