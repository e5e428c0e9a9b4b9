import type { Lexer } from '../contract/lexer.js'

/** What a type of token is, in words that all the shipped languages share. */
export type Category =
  | 'comment'
  | 'string'
  | 'number'
  | 'keyword'
  | 'name'
  | 'space'
  | 'punctuation'
  | 'tag'
  | 'attribute'
  | 'text'
  | 'meta'
  | 'error'

export interface Language {
  /** As in `spanlex/languages/NAME`. */
  readonly name: string
  readonly lexer: Lexer
  /** The category of each of the lexer's types. */
  readonly categories: Readonly<Record<string, Category>>
}
