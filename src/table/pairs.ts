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

/** Writes a state's row at `address`. `columns` has the addresses of the fused columns. */
export function writePairs(words: Int32Array, address: number, columns: readonly number[], state: number): void {
  const width = columns.length
  const rowBytes = 4 * pairRowWords(width)
  for (let front = 0, at = address; front < width; front++) {
    const first = words[columns[front] + state]
    for (let back = 0; back < width; back++) {
      const second = words[columns[back] + (first >>> STATE_SHIFT)]
      words[at++] = (second << 24) | (rowBytes * (second >>> STATE_SHIFT)) | (first & 0xff)
    }
  }
}
