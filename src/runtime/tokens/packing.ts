// Packs the pages of a result that is kept. The Node build uses packing.node.ts instead.
//
// A browser gives each large ArrayBuffer fresh memory from the system, and touching that can cost more than lexing. Its
// garbage-collected heap is used again, so a packed page is an ordinary array of small integers. For each sixteen tokens
// it has a base offset, and then a word for each:
//
//   word      29          19 18      9 8       0
//             | start - base | length | action |
//
// A token that does not fit stays in the page's three arrays, and its word is the complement of its index there.

import { copy, newPage, type Page } from './pages.js'

/** The first tokens of a page, packed; or nothing, if too many do not fit for that to save memory. */
export function pack(page: Page, count: number): Page | undefined {
  const { actions, starts, ends } = page
  const words = new Array<number>(count + ((count + 15) >> 4))
  const misfits: number[] = []
  for (let at = 0, to = 0; at < count; ) {
    const base = starts[at]
    words[to++] = base
    for (const end = Math.min(at + 16, count); at < end; at++) {
      const action = actions[at]
      const offset = (starts[at] - base) | 0
      const length = (ends[at] - starts[at]) | 0
      const isMisfit = (offset >> 11) | (length >> 10) | (action >> 9)
      words[to++] = isMisfit ? -misfits.push(at) : (offset << 19) | (length << 9) | action
    }
  }
  if (misfits.length > count / 8) return undefined
  const packed = newPage(misfits.length, words)
  for (let i = 0; i < misfits.length; i++) copy(page, misfits[i], packed, i, 1)
  return packed
}

export function actionAt(page: Page, at: number): number {
  const { words } = page
  if (words === undefined) return page.actions[at]
  const word = words[at + (at >> 4) + 1]
  return word < 0 ? page.actions[~word] : word & 511
}

export function startAt(page: Page, at: number): number {
  const { words } = page
  if (words === undefined) return page.starts[at]
  const word = words[at + (at >> 4) + 1]
  return word < 0 ? page.starts[~word] : words[17 * (at >> 4)] + (word >> 19)
}

export function endAt(page: Page, at: number): number {
  const { words } = page
  if (words === undefined) return page.ends[at]
  const word = words[at + (at >> 4) + 1]
  return word < 0 ? page.ends[~word] : words[17 * (at >> 4)] + (word >> 19) + ((word >> 9) & 1023)
}
