// Chevrotain as its performance guide has it: offsets only, skipped groups, and the first-character index ensured.

import { createToken, type ILexingResult, Lexer, type TokenType } from 'chevrotain'
import { JoiningChecksum, type OnToken } from '../checksum.js'
import { type Contender, contender } from '../measure.js'
import { type Action, modeAfter, moveCount, reportedKind } from './action.js'
import { type Entry, isSingleCharacters, type Plan } from './plan.js'

/** As a range, since the first-character index misreads `[\s\S]`. */
const ANY_UNIT = '[\\u0000-\\uffff]'

/** What `pop_mode` must be told, to know that a push follows. */
const BEFORE_PUSH = { tokenType: { PUSH_MODE: '' } }

/**
 * A token type has options for one change of mode. For a plan that needs more, this keeps the stack itself and replaces
 * the step of Chevrotain's loop that follows each match. Nothing in Chevrotain's public API can do that as cheaply.
 */
class StackLexer extends Lexer {
  /** By the index of a token type; only for those that change the mode. */
  actions: (Action | undefined)[] = []
  names: string[] = []
  start = 0
  mode = 0
  #stack: number[] = []

  override tokenize(text: string): ILexingResult {
    this.mode = this.start
    this.#stack = []
    return super.tokenize(text)
  }

  handleModes(match: { tokenTypeIdx: number }, pop: (token: object) => void, push: (mode: string) => void): void {
    const action = this.actions[match.tokenTypeIdx]
    const mode = action ? modeAfter(action, this.mode, this.#stack) : this.mode
    if (mode === this.mode) return
    this.mode = mode
    pop(BEFORE_PUSH)
    push.call(this, this.names[mode])
  }
}

/** Chevrotain's own `pop_mode` looks at the last token that it kept, and it does not tell the mode at the end. */
function needsOwnStack({ modes, endKinds }: Plan): boolean {
  const isBeyond = ({ action }: Entry): boolean => moveCount(action) > (action.skip ? 0 : 1)
  return modes.flat().some(isBeyond) || endKinds.some((kind) => kind !== null)
}

export function chevrotainScanner(plan: Plan): { lexer: Lexer; actions: Map<TokenType, Action> } {
  const actions = new Map<TokenType, Action>()
  const tokenType = (pattern: string | RegExp, action: Action, hint?: number[]): TokenType => {
    const { push, next, pop } = action
    const target = push ?? next
    const type = createToken({
      name: `T${actions.size}`,
      pattern,
      line_breaks: false,
      ...(hint && { start_chars_hint: hint }),
      ...(reportedKind(action) === undefined && { group: Lexer.SKIPPED }),
      ...(target !== undefined && { push_mode: `m${target}` }),
      ...((pop || next !== undefined) && { pop_mode: true }),
    })
    actions.set(type, action)
    return type
  }
  // Chevrotain finds first characters itself, but its analysis rejects some syntax, such as lookbehind, and
  // reads past a lookahead at the front.
  const hintFor = ({ first }: Entry): number[] =>
    first.flatMap(([min, max]) => Array.from({ length: max - min + 1 }, (_, i) => min + i))
  const typesOf = (entry: Entry): TokenType[] =>
    isSingleCharacters(entry)
      ? entry.literals.map((char) => tokenType(char, entry.action))
      : [
          tokenType(
            new RegExp(entry.source),
            entry.action,
            /^\(\?=|\(\?</.test(entry.source) ? hintFor(entry) : undefined,
          ),
        ]
  // A last rule for any character is cheaper than Chevrotain's error recovery, which writes a message each time.
  const unmatched = tokenType(new RegExp(ANY_UNIT), { kind: plan.errorKind, skip: false })
  const modes = Object.fromEntries(plan.modes.map((entries, i) => [`m${i}`, [...entries.flatMap(typesOf), unmatched]]))
  // `next` is a pop and then a push. Between the two the stack can be empty, and Chevrotain looks up mode `undefined`.
  modes.undefined = [unmatched]
  const config = { positionTracking: 'onlyOffset', ensureOptimizations: true, skipValidations: true } as const
  const definition = { modes, defaultMode: `m${plan.start}` }
  if (!needsOwnStack(plan)) return { lexer: new Lexer(definition, config), actions }
  const lexer = Object.assign(new StackLexer(definition, config), { names: Object.keys(modes), start: plan.start })
  for (const [{ tokenTypeIdx = 0 }, { kind, skip, from, pop, next, push }] of actions) {
    // Written out, so that all have one shape.
    const action = { kind, skip, from, pop, next, push }
    while (lexer.actions.length <= tokenTypeIdx) lexer.actions.push(undefined)
    if (moveCount(action) > 0) lexer.actions[tokenTypeIdx] = action
  }
  return { lexer, actions }
}

export function chevrotainContender(plan: Plan, text: string, onToken?: OnToken): Contender {
  const { lexer, actions } = chevrotainScanner(plan)
  const checksum = (): string => {
    const sum = new JoiningChecksum(plan.errorKind, onToken)
    for (const { tokenType, startOffset, image } of lexer.tokenize(text).tokens) {
      const action = actions.get(tokenType)
      sum.add((action && reportedKind(action)) ?? -1, startOffset, startOffset + image.length)
    }
    sum.endInput(lexer instanceof StackLexer ? plan.endKinds[lexer.mode] : null, text.length)
    return sum.toString()
  }
  return contender('chevrotain', () => lexer.tokenize(text), checksum)
}
