// The spans that the core has written. They belong to the scan that has the core.

import { OUT_ACTIONS, OUT_ENDS, OUT_STARTS } from '../../table/memory.js'
import type { Core } from './core.js'

export interface Output {
  readonly actions: Uint16Array
  readonly starts: Int32Array
  readonly ends: Int32Array
  /** Gives it the shape of a page of results. */
  readonly words: undefined
}

let views: Output | undefined

/** Good until the core next runs or places a table. */
export function outputOf({ halves, words }: Core): Output {
  // The views are empty once the memory has grown.
  if (!views?.ends.length) {
    views = {
      actions: halves.subarray(OUT_ACTIONS >> 1),
      starts: words.subarray(OUT_STARTS >> 2),
      ends: words.subarray(OUT_ENDS >> 2),
      words: undefined,
    }
  }
  return views
}
