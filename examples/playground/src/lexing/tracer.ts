// Tokens with the mode stack that each was read under, from any place where that stack is known.
//
// A lexer does not report its stack. So the spec is compiled with a token type for each distinct effect, and with
// `skip` and `more` turned off. Every match is then reported, and its type says what it did to the stack.

import { compile, type Input, type Lexer, type ListedRule, type Position, SpecError } from 'spanlex'
import type { FlatPattern } from '../../../../src/spec/flat.js'
import { readSpec } from '../../../../src/spec/read.js'
import type { Behaviour } from '../../../../src/table/types.js'

export type Effect = Pick<Behaviour, 'kind' | 'skip' | 'more' | 'pops' | 'next' | 'push'>

/** The modes that `pop` will return to, nearest first. Never changed, so places can share it. */
export interface Saved {
  readonly mode: number
  readonly depth: number
  readonly below: Saved | undefined
}

export interface ModeState {
  mode: number
  saved: Saved | undefined
}

/** The state is that at the token's start. */
export interface TracedToken extends ModeState, Position {
  kind: number
  skip: boolean
  start: number
  end: number
}

export function applyEffect(state: ModeState, { pops, next, push }: Effect): void {
  for (let left = pops; left && state.saved; left--) {
    state.mode = state.saved.mode
    state.saved = state.saved.below
  }
  if (next >= 0) state.mode = next
  if (push < 0) return
  state.saved = { mode: state.mode, depth: (state.saved?.depth ?? 0) + 1, below: state.saved }
  state.mode = push
}

/** A mode and a rule that take one character, so that `^`, `\b` and lookbehind see what precedes a resumed scan. */
const LEAD_IN = 'lead-in'
const modeName = (mode: number): string => `mode ${mode}`

export class Tracer {
  /** The spec's own names. The last type is '$error'. */
  readonly types: readonly string[]
  readonly modes: readonly string[]
  readonly start: number
  /** The name of a rule that a stream would refuse. */
  readonly hostRule: string | undefined
  readonly lexer: Lexer
  /** By kind of `lexer`. */
  readonly effects: readonly Effect[]
  private readonly byType = new Map<string, Effect>()

  constructor(spec: unknown) {
    // Only the patterns' sources are used, so no Unicode data need be read.
    const { flat, errors } = readSpec(spec, { limit: 0x800 })
    if (errors.length) throw new SpecError(errors)
    this.types = [...flat.types, '$error']
    this.modes = flat.modes.map(({ name }) => name)
    this.start = flat.start
    this.hostRule = flat.modes.flatMap(({ patterns }) => patterns).find(({ parsed }) => parsed.host)?.place.rule
    const modes = Object.fromEntries(flat.modes.map(({ patterns }, i) => [modeName(i), patterns.map(this.ruleOf)]))
    modes[LEAD_IN] = [{ type: LEAD_IN, match: /[^]/u }]
    this.lexer = compile({ modes, start: modeName(flat.start), strategy: flat.strategy })
    const unmatched: Effect = { kind: flat.types.length, skip: false, more: false, pops: 0, next: -1, push: -1 }
    this.byType.set('$error', unmatched)
    this.effects = this.lexer.types.map((type) => this.byType.get(type) ?? unmatched)
  }

  private readonly ruleOf = ({ source, flags, isLiteral, behaviour }: FlatPattern): ListedRule => {
    const { kind, skip, more, pops, next, push } = behaviour
    const type = [kind, skip, more, pops, next, push].join()
    this.byType.set(type, { kind, skip, more, pops, next, push })
    return {
      type,
      ...(isLiteral ? { match: source, ignoreCase: flags.includes('i') } : { match: { regex: source, flags } }),
      ...(push >= 0 && { push: modeName(push) }),
      ...(next >= 0 && { next: modeName(next) }),
      ...(pops > 0 && { pop: pops }),
    }
  };

  /** Skipped tokens included. With `from`, the first character of the input is the one before that place. */
  *tokens(input: Input, from?: ModeState): Generator<TracedToken> {
    const state: ModeState = { mode: from?.mode ?? this.start, saved: from?.saved }
    const cursor = this.lexer.cursor(input, { unmatched: 'token', ...(from && { mode: LEAD_IN, keepBom: true }) })
    if (from) {
      cursor.next()
      cursor.setMode(modeName(state.mode))
    }
    let open: TracedToken | undefined
    for (const { type, start, end, line, col } of cursor) {
      const effect = this.byType.get(type) as Effect
      const { kind, skip } = effect
      open ??= { kind, skip, start, end, line, col, mode: state.mode, saved: state.saved }
      open.end = end
      applyEffect(state, effect)
      // The cursor's own stack lacks what was pushed before `from`.
      if (effect.pops) cursor.setMode(modeName(state.mode))
      if (effect.more) continue
      open.kind = kind
      open.skip = skip
      yield open
      open = undefined
    }
    if (open) yield { ...open, kind: this.types.length - 1 }
  }
}
