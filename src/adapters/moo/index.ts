// moo 0.5's API on the spanlex core. docs/moo.md lists the differences.

import { MooLexer } from './lexer.js'
import { readRules, readStates } from './rules.js'
import { statesOf } from './states.js'
import type * as types from './types.js'

export type { ErrorRule, FallbackRule, Lexer, LexerState, Rule, Rules, Token, TypeMapper } from './types.js'

/** The name of the only state of a lexer made by `compile`. */
const ONLY_STATE = 'start'

/** As a rule: where no other matches, takes the rest of the input. */
export const error: types.ErrorRule = Object.freeze({ error: true })

/** As a rule: where no other matches, takes the text up to the next match. */
export const fallback: types.FallbackRule = Object.freeze({ fallback: true })

export function compile(rules: types.Rules): types.Lexer {
  return new MooLexer(statesOf(new Map([[ONLY_STATE, readRules(rules)]]), false), ONLY_STATE)
}

/** A lexer with a set of rules for each state. It starts in `start`, or else in the first. */
export function states(states: { [name: string]: types.Rules }, start?: string): types.Lexer {
  const lists = readStates(states)
  return new MooLexer(statesOf(lists, true), start || (lists.keys().next().value as string))
}

/** A function for a rule's `type`, which gives each keyword the name that it is listed under. */
export function keywords(words: { [type: string]: string | string[] }): types.TypeMapper {
  const typeOf = new Map<string, string>()
  for (const type of Object.getOwnPropertyNames(words)) {
    const listed = words[type]
    for (const word of Array.isArray(listed) ? listed : [listed]) {
      if (typeof word !== 'string') throw new Error(`keyword must be string (in keyword '${type}')`)
      typeOf.set(word, type)
    }
  }
  return (text) => typeOf.get(text) as string
}

const moo = { compile, states, error, fallback, keywords }

/** Gives the default import its types, as in `moo.Token`. */
declare namespace moo {
  export type ErrorRule = types.ErrorRule
  export type FallbackRule = types.FallbackRule
  export type Lexer = types.Lexer
  export type LexerState = types.LexerState
  export type Rule = types.Rule
  export type Rules = types.Rules
  export type Token = types.Token
  export type TypeMapper = types.TypeMapper
}

export default moo
