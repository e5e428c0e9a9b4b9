// What a caller's replacements ask for: the scan that finds just their tokens, and what to write for each kind.

import type { Lexer } from '../contract/lexer.js'
import type { Token } from '../contract/tokens.js'
import { bringExtras } from '../runtime/scan/extras.js'
import { programOf } from '../runtime/scan/lexer.js'
import { resolve, type Settings } from '../runtime/scan/settings.js'
import type { ReplaceOptions } from './types.js'

/** A part of a template: text, the whole token, or a named group. */
export type Piece = { readonly text: string } | { readonly group?: string }

/** As in `String.prototype.replace`, `$<` is text under a pattern that has no named groups at all. */
export interface Template {
  readonly plain: readonly Piece[]
  /** For a pattern that has some, if it is any different. */
  readonly named?: readonly Piece[]
}

export type Replacement = Template | ((token: Token) => unknown)

export interface Plan<R> {
  readonly settings: Settings
  /** By kind. */
  readonly entries: readonly (R | undefined)[]
}

/** Any other `$` is text, as it is for a RegExp that has no such group. */
function piecesOf(template: string, marks: RegExp): Piece[] {
  const pieces = template.split(marks).map((text, index): Piece => {
    if (index % 2 === 0) return { text }
    return text === '$$' ? { text: '$' } : { group: text === '$&' ? undefined : text.slice(2, -1) }
  })
  return pieces.filter((piece) => !('text' in piece) || piece.text)
}

export function replacementOf(value: unknown, type: string): Replacement {
  if (typeof value === 'string') {
    const named = value.includes('$<') ? piecesOf(value, /(\$[$&]|\$<[^>]*>)/) : undefined
    return { plain: piecesOf(value, /(\$[$&])/), named }
  }
  if (typeof value === 'function') return value as Replacement
  throw new TypeError(`The replacement for "${type}" must be a string or a function, not ${typeof value}`)
}

export function planOf<R>(
  lexer: Lexer,
  byType: object,
  options: ReplaceOptions,
  entryOf: (value: unknown, type: string) => R,
): Plan<R> {
  const program = programOf(lexer)
  if (typeof byType !== 'object' || !byType) throw new TypeError('Expected an object with an entry for each token type')
  const given = new Map(Object.entries(byType).filter(([, value]) => value !== undefined))
  const unmatched = options.unmatched === 'throw' ? 'throw' : given.has('$error') ? 'token' : 'skip'
  bringExtras()
  return {
    settings: resolve(program, { ...options, unmatched, keepSkipped: true, only: [...given.keys()] }),
    entries: program.grammar.types.map((type) => (given.has(type) ? entryOf(given.get(type), type) : undefined)),
  }
}
