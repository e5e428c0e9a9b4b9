// Pairs: the fused plane, two units a step.
//
// A row has a cell for each two classes, tails included, and rows are contiguous: most of a text is spent in a few states.
// They start at multiples of 256 bytes, so that one mask gives the offset of the next.
//
//   cell      31           24 23                 8 7            0
//             | second action | next row's offset | first action |

import { STATE_SHIFT } from './layout.js'

/** The words from one row to the next. An odd multiple spreads the rows over the cache's sets. */
export function pairRowWords(width: number): number {
  return 64 * (Math.ceil((width * width) / 64) | 1)
}

/** `plane` has a row of `width` fused cells for each state. */
export function writePairs(words: Int32Array, address: number, plane: Int32Array, width: number): void {
  const stride = pairRowWords(width)
  const seconds = plane.map((cell) => (cell << 24) | (4 * stride * (cell >>> STATE_SHIFT)))
  plane.forEach((first, index) => {
    const action = first & 0xff
    let at = address + stride * ((index / width) | 0) + (index % width) * width
    for (let from = (first >>> STATE_SHIFT) * width, end = at + width; at < end; )
      words[at++] = seconds[from++] | action
  })
}
