// The rules of a first-match lexer, as plain data that can be saved.

import type { Action } from './action.js'

export interface Entry {
  action: Action
  /** RegExp source that needs no flags. */
  source: string
  /** Inclusive ranges of the UTF-16 units that a match can start with. */
  first: [min: number, max: number][]
  lineBreaks: boolean
  /** Present when the entry is exactly these strings. */
  literals?: string[]
  /** Present when the entry's words could instead be looked up after the entry with the source `host` has matched. */
  keywords?: { host: string; words: string[]; ignoreCase: boolean }
}

export interface Plan {
  modes: Entry[][]
  start: number
  /** The kind of unmatched text; it is the last kind. */
  errorKind: number
  /** For each mode, the kind of its `atEnd` token, or `null`. */
  endKinds: (number | null)[]
}

export function isSingleCharacters(entry: Entry): entry is Entry & { literals: string[] } {
  return entry.literals?.every((literal) => literal.length === 1) ?? false
}

/** For each UTF-16 unit, the items whose entry can start with it, in order. Equal lists are shared. */
export function indexByFirst<T extends { entry: Entry }>(items: T[]): T[][] {
  const index = new Array<T[]>(0x10000).fill([])
  for (const item of items) {
    const extended = new Map<T[], T[]>()
    for (const [min, max] of item.entry.first) {
      for (let code = min; code <= max; code++) {
        const list = extended.get(index[code]) ?? [...index[code], item]
        extended.set(index[code], list)
        index[code] = list
      }
    }
  }
  return index
}
