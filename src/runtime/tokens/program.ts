// What a lexer runs. The compiler and the table reader each make one; the lazy engine and host patterns reach the
// runtime only through it.

import type { ScanResult } from '../../contract/lexer.js'
import { ERROR_ACTION } from '../../table/layout.js'
import { MAX_DEPTH } from '../../table/memory.js'
import { type Frame, type Modes, modesOf, pushed } from '../../table/state.js'
import { type Action, type Automaton, firstOfRank, type Grammar } from '../../table/types.js'
import type { Builder } from '../core/lazy-session.js'
import type { Session } from '../core/session.js'
import type { Units } from '../text/encoding.js'

export interface Hosts {
  /** Makes the winner the session's best match, where the core has stopped because a host pattern could win. */
  settle(session: Session): void
  /** What a stream that starts in this mode throws. */
  refusal(mode: string): Error
}

export type { Builder }

export interface Engine {
  readonly grammar: Grammar
  readonly hosts?: Hosts
  /** The automaton that a scan starts on. Given the whole input, it may be right for that input only. */
  automaton(input?: Units): Automaton
  readonly builder?: Builder
  serialize(): Uint8Array<ArrayBuffer>
}

const NO_NAMES: readonly string[] = /* @__PURE__ */ Object.freeze([])

function checkList(option: string, names: readonly string[]): void {
  if (!Array.isArray(names)) throw new TypeError(`${option} must be an array of names, not ${typeof names}`)
}

export class Program {
  readonly grammar: Grammar
  // For each action. Flat arrays, since these are read for every token.
  readonly kinds: readonly number[]
  readonly names: readonly string[]
  readonly values: readonly Action['value'][]
  /** Whether it is a whole token that leaves the mode alone. */
  readonly isPlain: readonly boolean[]
  /** The first action that is reported, without and with `keepSkipped`. */
  readonly firstKept: number
  readonly firstSkipped: number
  /** What `keptActions` was asked last, and its answer, which costs more to make than a line does to lex. */
  private filter?: { only: readonly string[]; firstKept: number; keepsErrors: boolean; kept: Uint8Array } = undefined

  constructor(readonly engine: Engine) {
    this.grammar = engine.grammar
    this.kinds = this.grammar.actions.map(({ kind }) => kind)
    this.names = this.kinds.map((kind) => this.grammar.types[kind])
    this.values = this.grammar.actions.map(({ value }) => value)
    this.isPlain = this.grammar.actions.map(
      ({ more, peek, pops, next, push }) => !more && !peek && !pops && next < 0 && push < 0,
    )
    this.firstKept = firstOfRank(this.grammar, 3)
    this.firstSkipped = firstOfRank(this.grammar, 1)
  }

  modeIndex(name: string | undefined): number {
    const { modes, start } = this.grammar
    const index = name === undefined ? start : modes.indexOf(name)
    if (index < 0) throw new RangeError(`Unknown mode "${name}"; the modes are ${modes.join(', ')}`)
    return index
  }

  stackOf(names: readonly string[]): Frame | undefined {
    checkList('stack', names)
    if (names.length > MAX_DEPTH) throw new RangeError(`The stack is over its limit of ${MAX_DEPTH} modes`)
    return names.reduce<Frame | undefined>((below, name) => pushed(below, this.modeIndex(String(name))), undefined)
  }

  /** Outermost first. */
  stackNames(stack: Frame | undefined): readonly string[] {
    return stack ? Object.freeze(modesOf(stack).map((mode) => this.grammar.modes[mode])) : NO_NAMES
  }

  named({ mode, stack }: Readonly<Modes>): ScanResult {
    return { mode: this.grammar.modes[mode], stack: this.stackNames(stack) }
  }

  /** For each action, 1 if a scan with the option `only` reports it. */
  keptActions(only: readonly string[], firstKept: number, keepsErrors: boolean): Uint8Array {
    const { types } = this.grammar
    checkList('only', only)
    const { filter } = this
    const isSame = filter?.firstKept === firstKept && filter.keepsErrors === keepsErrors
    if (isSame && filter.only.length === only.length && filter.only.every((name, at) => name === only[at]))
      return filter.kept
    for (const name of only) {
      if (!types.includes(name)) throw new RangeError(`Unknown type "${name}"; the types are ${types.join(', ')}`)
    }
    const kept = Uint8Array.from(this.names, (name, id) =>
      Number((id === ERROR_ACTION ? keepsErrors : id >= firstKept) && only.includes(name)),
    )
    this.filter = { only: [...only], firstKept, keepsErrors, kept }
    return kept
  }
}
