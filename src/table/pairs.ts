// Pairs: the fused plane, two units a step.
//
// A row has a cell for each two classes, tails included, and rows are contiguous: most of a text is spent in a few states.
//
//   cell      31          16 15            8 7            0
//             |  next state  | second action | first action |

import { STATE_SHIFT } from './layout.js'

/** `plane` has a row of `width` fused cells for each state. */
export function writePairs(words: Int32Array, address: number, plane: Int32Array, width: number): void {
  const seconds = plane.map((cell) => (cell & ~0xff) | ((cell & 0xff) << 8))
  let at = address
  for (const first of plane) {
    const action = first & 0xff
    for (let from = (first >>> STATE_SHIFT) * width, end = at + width; at < end; )
      words[at++] = seconds[from++] | action
  }
}
