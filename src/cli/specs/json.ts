// JSON spec files, and maleeni's: their syntax errors, and where their parts are.

import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser'
import type { Diagnostic } from '../../contract/spec.js'
import type { Position } from '../../contract/tokens.js'
import { translateMaleeni } from '../../spec/maleeni.js'
import { isRecord } from '../../spec/shape.js'
import { positionsIn } from '../io/positions.js'
import { quote } from '../io/terminal.js'
import { repeatedKeys } from './repeats.js'
import type { Path, Reading } from './types.js'

/** The parser recurses. No spec is a tenth as deep. */
const MAX_DEPTH = 100

const REASONS: Readonly<Record<string, string>> = {
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: "expected ':'",
  CommaExpected: "expected ','",
  CloseBraceExpected: "expected '}'",
  CloseBracketExpected: "expected ']'",
  EndOfFileExpected: 'expected the end of the file',
  InvalidCommentToken: 'JSON has no comments',
  UnexpectedEndOfComment: 'JSON has no comments',
  UnexpectedEndOfString: 'the string does not end on its line',
  InvalidCharacter: 'a string has a control character; write it as \\t or \\uXXXX',
}

/** Only the first error is told, since the others mostly follow from it. */
function syntaxError(text: string, { error, offset, length }: ParseError): { reason: string; offset: number } {
  const code = printParseErrorCode(error)
  const before = text.slice(0, offset).trimEnd()
  if (before.endsWith(',') && /[}\]]/.test(text.charAt(offset))) {
    return { reason: `JSON allows no ',' before '${text[offset]}'`, offset: before.length - 1 }
  }
  if (code === 'InvalidEscapeCharacter' || code === 'InvalidUnicode') {
    const blanked = text
      .slice(offset, offset + length)
      .replace(/\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/g, (good) => '_'.repeat(good.length))
    const at = offset + blanked.indexOf('\\')
    const written = text.slice(at, at + 2).trim()
    return { reason: `JSON has no escape ${written}; for a backslash in a pattern, write \\${written}`, offset: at }
  }
  if (text.startsWith('```', offset)) return { reason: 'this is a Markdown code fence; delete its line', offset }
  if (code !== 'InvalidSymbol') return { reason: REASONS[code] ?? 'a malformed number', offset }
  const number = text.codePointAt(offset) ?? 0
  const name = number > 0x7e ? ` (U+${number.toString(16).toUpperCase().padStart(4, '0')})` : ''
  const found = text.slice(offset, offset + Math.min(length, 20))
  const advice = /^[\p{L}$_'‘’“”]/u.test(found) ? '; keys and strings need straight double quotes' : ''
  return { reason: `unexpected ${quote(found)}${name}${advice}`, offset }
}

/** The offset of the first bracket that nests too deeply, or -1. */
function tooDeepAt(text: string): number {
  let depth = 0
  let isInString = false
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '\\') at++
    else if (character === '"') isInString = !isInString
    else if (isInString) continue
    else if (character === ']' || character === '}') depth--
    else if ((character === '[' || character === '{') && ++depth > MAX_DEPTH) return at
  }
  return -1
}

/** The offset of the deepest part of `path` that exists: that of its key, if it has one. */
function offsetOf(root: Node, path: Path): number {
  let node = root
  for (const key of path) {
    const child = findNodeAtLocation(node, [key])
    if (!child) break
    node = child
  }
  return node.parent?.type === 'property' ? node.parent.offset : node.offset
}

export function readJson(text: string): Reading {
  const position = positionsIn(text)
  const fault = (code: string, message: string, offset: number): Diagnostic & Position => ({
    severity: 'error',
    code,
    message,
    ...position(offset),
  })
  const failed = (...errors: Reading['errors']): Reading => ({ value: undefined, errors, locate: () => position(0) })
  const deep = tooDeepAt(text)
  if (deep >= 0) return failed(fault('limit', `the JSON nesting limit is ${MAX_DEPTH}`, deep))
  const faults: ParseError[] = []
  const root = parseTree(text, faults, { disallowComments: true })
  if (faults.length || !root) {
    const { reason, offset } = syntaxError(text, faults[0])
    return failed(fault('syntax', `invalid JSON: ${reason}`, offset))
  }
  const repeats = repeatedKeys(root).map(({ message, offset }) => fault('conflict', message, offset))
  const value: unknown = JSON.parse(text)
  const at = (path: Path = []): Position => position(offsetOf(root, path))
  if (!isRecord(value) || !('entries' in value) || 'rules' in value || 'modes' in value) {
    return { value, errors: repeats, locate: ({ path }) => at(path) }
  }
  const { spec, errors, origin } = translateMaleeni(value)
  return {
    value: spec,
    errors: [...repeats, ...errors.map((error) => ({ ...error, ...at(error.path) }))],
    locate: ({ path = [] }) => at(origin(path)),
  }
}
