// The spans that the core has written and no result has taken yet.

import { OUT_ACTIONS, OUT_ENDS, OUT_STARTS } from '../../table/memory.js'
import { TOKEN_COUNT } from '../../table/protocol.js'
import { getCore } from './core.js'

export interface Output {
  readonly actions: Uint16Array
  readonly starts: Int32Array
  readonly ends: Int32Array
  /** Gives it the shape of a page of results. */
  readonly words: undefined
}

let views: Output | undefined

/** Good until the core next runs or places a table. */
export function output(): Output {
  // The views are empty once the memory has grown.
  if (!views?.ends.length) {
    const { halves, words } = getCore()
    views = {
      actions: halves.subarray(OUT_ACTIONS >> 1),
      starts: words.subarray(OUT_STARTS >> 2),
      ends: words.subarray(OUT_ENDS >> 2),
      words: undefined,
    }
  }
  return views
}

export function outputCount(): number {
  return getCore().words[TOKEN_COUNT]
}

/** The caller is about to copy the output away. */
export function clearOutput(): void {
  getCore().words[TOKEN_COUNT] = 0
}

/** A result that reads the output where it is. */
export interface Holder {
  /** Must copy the output away, and read it there from now on. */
  moveOut(): void
}

let holder: Holder | undefined

export function holdOutput(result: Holder): void {
  holder = result
}

/** The result is done with the output, if it still holds it. */
export function dropOutput(result: Holder): void {
  if (holder !== result) return
  holder = undefined
  clearOutput()
}

/** Must come before a scan runs the core or places a table. */
export function freeOutput(): void {
  holder?.moveOut()
  holder = undefined
}
