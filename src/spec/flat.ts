// A spec after validation: each mode is a plain list of parsed patterns, in order of priority.

import type { Strategy } from '../contract/spec.js'
import type { ParsedPattern } from '../pattern/ir.js'
import type { Behaviour } from '../table/types.js'
import type { Place } from './diagnostics.js'

export interface FlatRule {
  /** Shared by the patterns of one `match`. */
  readonly behaviour: Behaviour
  /** Where it was written. What is included is the same object in every mode that has it. */
  readonly place: Place
}

export interface FlatPattern extends FlatRule {
  /** A literal's text, or regex source with its fragments in place. */
  readonly source: string
  readonly isLiteral: boolean
  readonly flags: string
  /** Shared by the patterns that are written alike. */
  readonly parsed: ParsedPattern
  /** An upper bound on its NFA states. */
  readonly size: number
  /** In a mode whose literals have been gathered (words.ts). */
  readonly rank?: number
  readonly words?: readonly string[]
}

export interface FlatMode {
  readonly name: string
  readonly patterns: readonly FlatPattern[]
  /** Its `atEnd` rules. The first wins. */
  readonly endRules: readonly FlatRule[]
}

export interface FlatSpec {
  /** Rule names by kind. */
  readonly types: readonly string[]
  readonly modes: readonly FlatMode[]
  readonly start: number
  readonly strategy: Strategy
}

export interface ReadOptions {
  /** `false` refuses host patterns. */
  readonly hostPatterns?: boolean
  /** Patterns need be right only for characters below this code point. */
  readonly limit?: number
  /** `false` leaves lookbehinds of several characters to the host. */
  readonly badges?: boolean
  /** A mode's literals are gathered into lists of words if their DFA would have more cells than this. */
  readonly mostWordCells?: number
  /** Lets patterns match the empty string, as host patterns. Only a reader that stops at each hook can use them. */
  readonly allowEmpty?: boolean
}

/** False only if the pattern's sets cannot depend on Unicode data. */
export function mayReadUnicode({ source, flags, isLiteral }: FlatPattern): boolean {
  return (!isLiteral && /\\p/i.test(source)) || (flags.includes('i') && /[\x80-\uffff]|\\[ux\d]/.test(source))
}
