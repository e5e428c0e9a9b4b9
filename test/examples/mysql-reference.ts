// The lexer of MySQL Workbench's grammar, from ts-mysql-parser, with its tokens named and cut as mysql.json's are.

import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)
const { ANTLRInputStream } = require('antlr4ts')
const { MySQLLexer } = require('ts-mysql-parser')

/** The list is older than INTERSECT. */
export const KEYWORDS = new Set<string>([
  ...require('ts-mysql-parser/dist/grammar/keywords').keywords80.map(({ word }) => word.toLowerCase()),
  'intersect',
])

const TYPES: [RegExp, string][] = [
  [/^WHITESPACE$/, 'space'],
  [/_COMMENT(_START|_END)?$/, 'comment'],
  [/^(INT|LONG|ULONGLONG|DECIMAL|FLOAT|HEX|BIN)_NUMBER$/, 'number'],
  [/^(SINGLE_QUOTED|DOUBLE_QUOTED|NCHAR)_TEXT$/, 'string'],
  [/^BACK_TICK_QUOTED_ID$/, 'quotedName'],
  [/^(PARAM_MARKER|AT_TEXT_SUFFIX)$/, 'parameter'],
  [/_OPERATOR$|^JSON_(UNQUOTED_)?SEPARATOR_SYMBOL$/, 'operator'],
  [/^(DOT|COMMA|SEMICOLON|COLON|(OPEN|CLOSE)_(PAR|CURLY)|(AT_)?AT_SIGN)_SYMBOL$/, 'punctuation'],
]
const typesByNumber = Array.from({ length: MySQLLexer.VOCABULARY.maxTokenType + 1 }, (_, type) => {
  const name = MySQLLexer.VOCABULARY.getSymbolicName(type) ?? ''
  return TYPES.find(([pattern]) => pattern.test(name))?.[1] ?? 'name'
})

/** The grammar leaves it to its parser to join these. */
function continues(last, { type, text }) {
  if (last.type === 'space') return type === 'space'
  if (last.type === 'string' || last.type === 'quotedName')
    return type === last.type && text[0] === last.text.at(-1) && !/^[xb]/i.test(last.text)
  if (last.text === '@@') return type === 'name' || type === 'keyword'
  return last.type === 'parameter' && /^@[^@]/.test(last.text) && /^[\w$.]+$/.test(text)
}

/** The tokens, comments and spaces included, as `type text`. */
export function scanMysql(source: string) {
  const lexer = new MySQLLexer(new ANTLRInputStream(source))
  lexer.serverVersion = 99_999
  lexer.removeErrorListeners()
  const tokens = []
  for (let token = lexer.nextToken(); token.type !== MySQLLexer.EOF; token = lexer.nextToken()) {
    const text = source.slice(token.startIndex, token.stopIndex + 1)
    const last = tokens.at(-1)
    let type = typesByNumber[token.type]
    if (type === 'number' && text.endsWith("'")) type = 'string'
    // The grammar has tokens of their own for some functions, such as COUNT, which are no keywords.
    if (type === 'name' && last?.text !== '.' && KEYWORDS.has(text.toLowerCase())) type = 'keyword'
    // It takes the line end into a comment that is only `--`.
    if (/^--[\r\n]$/.test(text)) tokens.push({ type, text: '--' }, { type: 'space', text: text[2] })
    else if (last && continues(last, { type, text })) {
      if (last.text === '@@') last.type = 'parameter'
      last.text += text
    } else tokens.push({ type, text })
  }
  return tokens.map(({ type, text }) => `${type} ${text}`)
}
