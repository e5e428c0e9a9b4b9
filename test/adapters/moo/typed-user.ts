// Code as it is written for @types/moo. It must compile against those types and against ours.

import type * as Theirs from 'moo'
import * as all from 'moo-under-test'
import moo, { compile, keywords, type Lexer, type LexerState, type Rules, type Token } from 'moo-under-test'

const word: moo.Rule = { match: /\w+/, type: keywords({ flow: ['if'], self: 'this' }), value: (text) => text.trim() }
const rules: Rules = { word, op: ['+', '-'], numbers: [/\d+/], bad: moo.error, many: [{ match: '(', push: 'a' }] }
const rest: all.FallbackRule & moo.FallbackRule = { ...all.fallback }
const bad: all.ErrorRule & moo.ErrorRule = all.error
const mapper: moo.TypeMapper & all.TypeMapper = all.keywords({})
const states: Record<string, moo.Rules & all.Rules> = { a: rules, b: { rest, bad, other: { type: mapper, pop: 1 } } }

interface Located extends moo.Token {
  file: string
}

class Wrapper implements all.Lexer {
  private readonly state: moo.Lexer = moo.states(states, 'a')
  formatError = (token?: all.Token, message?: string): string => this.state.formatError(token, message)
  has = (type: string): boolean => this.state.has(type)
  save = (): moo.LexerState => this.state.save()
  setState = this.state.setState
  pushState = this.state.pushState
  popState = this.state.popState
  next(): Located | undefined {
    const token = this.state.next()
    return token && { ...token, file: token.toString() }
  }
  reset(chunk?: string, state?: LexerState): this {
    this.state.reset(chunk, state)
    return this
  }
  [Symbol.iterator](): Iterator<Token> {
    return this.state[Symbol.iterator]()
  }
}

let lexer = compile(rules).reset('', { line: 0, col: 0, state: 'a' })
lexer = new Wrapper()
lexer.next = (): Token => ({ value: '', text: '', offset: 0, lineBreaks: 0, line: 1, col: 1 })

// A dependency's types may still name moo's own.
export const theirs: [Theirs.Lexer, Theirs.Token[], Theirs.Rules] = [lexer, [...lexer], rules]
export const ours: [Lexer, Token[], Rules] = theirs
export const whole: typeof Theirs = all

// @ts-expect-error A number is no pattern.
compile({ word: 1 })
// @ts-expect-error The type may be missing.
export const type: string = ours[1][0].type
