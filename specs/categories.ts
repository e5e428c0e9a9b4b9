// The category of each type of token in the shipped specs. A name means the same in all of them.

import type { Category } from '../src/languages/types.js'

const TYPES: Readonly<Record<Category, string>> = {
  comment: 'comment',
  string: 'string character regex backtick templateText dollarQuote quoted url request',
  number: 'number percentage dimension time',
  keyword: 'keyword directive atKeyword true false null',
  name: 'name quotedName parameter lifetime ident function hash address',
  space: 'space whitespace newline nl indent',
  punctuation: `punctuation punctuator operator substitution delim colon semicolon comma tab equals missing
    lparen rparen lbracket rbracket lbrace rbrace cdo cdc open openEnd close closeEmpty jsxTagStart jsxTagEnd`,
  tag: 'tagName jsxName',
  attribute: 'attribute',
  text: 'text rawText jsxText cdata field word stray',
  meta: 'doctype declaration instruction reference',
  error: '$error badString badUrl',
}

export function categoriesOf(language: string, types: readonly string[]): Record<string, Category> {
  const categoryOf = (type: string): Category => {
    const found = (Object.keys(TYPES) as Category[]).find((category) => TYPES[category].split(/\s+/).includes(type))
    if (!found) throw new Error(`The type "${type}" of ${language} has no category; add it to specs/categories.ts`)
    return found
  }
  return Object.fromEntries(types.map((type) => [type, categoryOf(type)]))
}
