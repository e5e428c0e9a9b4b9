// The table of long lookbehinds (automata/behind.ts), as the core reads it.
//
//   filters   for the last character of a match and the two before it, 16 bytes that tell which units it can be
//   rows      a cell for each class and the start of the input, with a symbol in place of each badge
//
// Byte `unit & 15` of a filter has bit `unit >> 4` set. Units that are not ASCII share bit 1 with control characters.

import { ACTION_MASK, BEHIND_DEPTH, STATE_SHIFT } from './layout.js'

/** `columns` has the class of each symbol. */
export function behindWords(cells: Int32Array, width: number, columns: readonly number[]): number[] {
  const filter = new Uint8Array(16 * BEHIND_DEPTH)
  let rows = new Set([1])
  for (let depth = 0; depth < BEHIND_DEPTH; depth++) {
    const reached = new Set<number>()
    for (const row of rows) {
      const own = cells.subarray(row * width, (row + 1) * width)
      // After a match, anything may come before.
      const isOver = own.some((cell) => cell & ACTION_MASK)
      for (const cell of own) reached.add(isOver ? row : cell >>> STATE_SHIFT)
      columns.forEach((column, symbol) => {
        // A character of several units puts those before it out of step.
        if (isOver || own[column] || (depth && symbol >= 0x80))
          filter[16 * depth + (Math.min(symbol, 0xff) & 15)] |= symbol < 0x80 ? 1 << (symbol >> 4) : 2
      })
    }
    rows = reached
  }
  const symbolOf = (badge: number): number => badge && columns.indexOf(badge, 0x80)
  return [
    ...new Int32Array(filter.buffer),
    ...cells.map((cell) => (cell & ~ACTION_MASK) | symbolOf(cell & ACTION_MASK)),
  ]
}
