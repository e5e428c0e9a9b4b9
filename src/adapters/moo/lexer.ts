// The object that `compile` and `states` return.
//
// Users assign its fields, replace its methods, and wrap it with `Object.create` or a Proxy. So the fields are plain and
// are read afresh for each token, methods call each other through `this`, and nothing is `#private`.

import { Puller } from '../../runtime/scan/puller.js'
import { formatError } from './format-error.js'
import { Lookahead } from './lookahead.js'
import type { FullRule } from './rules.js'
import type { State, States, Step } from './states.js'
import type { Lexer, LexerState, Token } from './types.js'

/** `queuedToken` and `queuedThrow` are only carried along. */
interface Saved extends LexerState {
  stack?: string[]
  queuedToken?: unknown
  queuedText?: string
  queuedThrow?: unknown
}

function tokenToString(this: Token): string {
  return this.value
}

function stateNamed(states: States, name: string): State {
  const state = states[name]
  if (!state) throw new TypeError(`Unknown state '${name}'; the states are ${Object.keys(states).join(', ')}`)
  return state
}

export class MooLexer implements Lexer {
  buffer = ''
  index = 0
  line = 1
  col = 1
  stack: string[] = []
  /** Only a name: as in moo, the rules in force change through `setState`. */
  state: string
  active: State

  // The match that ended a fallback token. It comes next even if the state is changed in between.
  private queuedStep: Step | undefined = undefined
  private queuedAt = 0
  private queuedText: string | undefined = ''
  private queuedToken: unknown = null
  private queuedThrow: unknown = null
  private readonly lookahead: Lookahead

  constructor(
    readonly states: States,
    public startState: string,
  ) {
    this.state = startState
    this.active = stateNamed(states, startState)
    this.lookahead = new Lookahead(this.active.steps)
  }

  get groups(): State['groups'] {
    return this.active.groups
  }

  get error(): State['error'] {
    return this.active.error
  }

  reset(chunk?: string, saved?: Saved): this {
    this.buffer = chunk || ''
    this.lookahead.read(this.buffer)
    this.index = 0
    this.line = saved ? saved.line : 1
    this.col = saved ? saved.col : 1
    this.queuedStep = undefined
    this.queuedToken = saved ? saved.queuedToken : null
    this.queuedText = saved ? saved.queuedText : ''
    this.queuedThrow = saved ? saved.queuedThrow : null
    this.setState(saved ? saved.state : this.startState)
    this.stack = saved?.stack ? [...saved.stack] : []
    return this
  }

  save(): Saved {
    const { line, col, state, queuedToken, queuedText, queuedThrow } = this
    return { line, col, state, stack: [...this.stack], queuedToken, queuedText, queuedThrow }
  }

  setState(name: string | undefined): void {
    if (!name || name === this.state) return
    this.active = stateNamed(this.states, name)
    this.state = name
  }

  pushState(name: string): void {
    this.stack.push(this.state)
    this.setState(name)
  }

  popState(): void {
    this.setState(this.stack.pop())
  }

  next(): Token | undefined {
    if (this.queuedStep !== undefined) return this.nextQueued(this.queuedStep)
    const { index, lookahead } = this
    if (index === this.buffer.length) return undefined
    const step = lookahead.take(this, index)
    return this.emit(step, index, step.isUnmatched === true ? this.endOfUnmatched(step) : lookahead.end)
  }

  private nextQueued(step: Step): Token | undefined {
    const { index, queuedText = '' } = this
    this.queuedStep = undefined
    this.queuedText = ''
    const isInPlace = index === this.queuedAt && this.lookahead.isOn(this.buffer)
    return isInPlace ? this.emit(step, index, index + queuedText.length) : MooLexer.prototype.next.call(this)
  }

  /** A fallback token runs to the next match, and an error token to the end of the buffer. */
  private endOfUnmatched({ rule }: Step): number {
    const { buffer, lookahead } = this
    let end = rule.fallback ? lookahead.end : buffer.length
    for (; end < buffer.length; end = lookahead.end) {
      const step = lookahead.take(this, end)
      if (step.isUnmatched) continue
      this.queuedStep = step
      this.queuedAt = end
      this.queuedText = buffer.slice(end, lookahead.end)
      break
    }
    return end
  }

  /** A test for `true` itself is one comparison, where a test for truth has to allow for any value. */
  private emit(step: Step, offset: number, end: number): Token {
    const text = this.buffer.slice(offset, end)
    const lineBreaks = step.countsLines === true ? this.lookahead.countBreaks(offset, end) : 0
    const lastLine = lineBreaks ? end - this.lookahead.lastBreak : 0
    let type = step.name
    let value = text
    // Hooks may read or move the lexer, so they run before its place is read and advanced.
    if (step.hasHooks === true) {
      const { rule } = step
      if (typeof rule.type === 'function') type = rule.type(text) || type
      if (typeof rule.value === 'function') value = rule.value(text)
    }
    const { line, col } = this
    const token: Token = { type, value, text, toString: tokenToString, offset, lineBreaks, line, col }
    this.index += text.length
    this.line = line + lineBreaks
    this.col = lastLine || col + text.length
    if (step.hasSequel === true) this.follow(step.rule, token)
    return token
  }

  private follow(rule: FullRule, token: Token): void {
    if (rule.shouldThrow) throw new Error(this.formatError(token, 'invalid syntax'))
    if (rule.pop) this.popState()
    else if (rule.push) this.pushState(rule.push)
    else this.setState(rule.next as string)
  }

  formatError(token?: Token, message?: string): string {
    return formatError(this.buffer, this.line, token ?? this, message)
  }

  /** A lexer with the same rules and no buffer, which starts in this one's current state. */
  clone(): MooLexer {
    return new MooLexer(this.states, this.state)
  }

  has(): boolean {
    return true
  }

  [Symbol.iterator](): IterableIterator<Token> {
    return new Puller(this)
  }

  static {
    // A wrapper may copy the methods with `for…in`.
    for (const name of Object.getOwnPropertyNames(MooLexer.prototype)) {
      const { value } = Object.getOwnPropertyDescriptor(MooLexer.prototype, name) as PropertyDescriptor
      if (value && value !== MooLexer) Object.defineProperty(MooLexer.prototype, name, { enumerable: true })
    }
  }
}
