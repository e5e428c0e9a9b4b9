// A page of token spans: three arrays, as the core writes them, which take ten bytes a token.

import { allocate } from '../text/allocate.js'

export interface Page {
  readonly actions: Uint16Array
  readonly starts: Int32Array
  readonly ends: Int32Array
  /** Only in a page that packing.ts has made. */
  readonly words: readonly number[] | undefined
}

/** Below this count a loop beats making views to copy from. */
export const FEW = 64

export const NO_PAGE = /* @__PURE__ */ newPage(0)

export function newPage(size: number, words?: readonly number[]): Page {
  const buffer = allocate(10 * size)
  return {
    actions: new Uint16Array(buffer, 8 * size, size),
    starts: new Int32Array(buffer, 0, size),
    ends: new Int32Array(buffer, 4 * size, size),
    words,
  }
}

/** Between pages that are not packed. */
export function copy({ actions, starts, ends }: Page, from: number, target: Page, to: number, count: number): void {
  const { actions: toActions, starts: toStarts, ends: toEnds } = target
  if (count < FEW) {
    for (let i = 0; i < count; i++) {
      toActions[to + i] = actions[from + i]
      toStarts[to + i] = starts[from + i]
      toEnds[to + i] = ends[from + i]
    }
    return
  }
  toActions.set(actions.subarray(from, from + count), to)
  toStarts.set(starts.subarray(from, from + count), to)
  toEnds.set(ends.subarray(from, from + count), to)
}

/** A copy of a page's first tokens, with no room to spare. */
export function trim(page: Page, count: number): Page {
  const exact = newPage(count)
  copy(page, 0, exact, 0, count)
  return exact
}
