// A Lex file of name=regex lines -> a spec. docs/importing.md says what becomes of each part.

import type { Diagnostic, ListedRule, Spec } from '../contract/spec.js'
import { SpecError } from '../contract/spec-error.js'
import { PatternError } from '../pattern/parse.js'
import { caret, diagnostic } from './diagnostics.js'
import { type Member, Parser } from './foreign/parser.js'
import { nonEmpty, PLACEHOLDER, print, type Tree } from './foreign/tree.js'
import { readSpec } from './read.js'
import { describe } from './shape.js'

interface Spot {
  readonly line: number
  readonly col: number
}

export interface LexTranslation {
  /** Of no use if there are errors. */
  readonly spec: Spec
  readonly errors: (Diagnostic & Spot)[]
  /** Where in the file a path of `spec` was written. */
  origin(path: readonly (string | number)[]): Spot
}

const SKIPPED = 'ignore'
const LINE = /^(\s*)([^\s=]+)(\s*=[ \t]*)([^]*)$/
const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', v: '\v', f: '\f', r: '\r' }
/** The members of each class escape. All are about ASCII, so JavaScript's \s, which has more, cannot stand for \s. */
const CLASSES: Readonly<Record<string, string>> = {
  d: '\\d',
  D: '\\D',
  w: '\\w',
  W: '\\W',
  s: ' \\t-\\r',
  S: '\\x00-\\x08\\x0e-\\x1f!-\\u{10ffff}',
}
const COUNT = /\{\d+(?:,\d*)?\}/y
const NAMED_CLASS = /\[:[a-z]+:\]/y

/** Refuses what is plain text in one regex dialect and an operator in another, so that neither is guessed. */
class LexParser extends Parser {
  protected readonly dot = '[^\\n\\r]'

  protected override atom(): Tree {
    const { source, at } = this
    const opens = at === 0 || /(?<!\\)[|(]$/.test(source.slice(Math.max(0, at - 2), at))
    const closes = at + 1 === source.length || '|)'.includes(source[at + 1])
    if (opens !== closes && source[at] === (opens ? '^' : '$')) {
      this.fail(`a Lex file has no anchors; write \\${source[at]} for the character`)
    }
    if (!opens && this.startsWith(COUNT)) {
      this.fail('a Lex file has no counted repeats; repeat the part, or write \\{ for the character')
    }
    return super.atom()
  }

  private startsWith(pattern: RegExp): boolean {
    pattern.lastIndex = this.at
    return pattern.test(this.source)
  }

  protected override member(inClass: boolean): Member {
    if (inClass && this.startsWith(NAMED_CLASS)) this.fail('a Lex file has no named classes; list the characters')
    return super.member(inClass)
  }

  protected escape(character: string, start: number, inClass: boolean): Member {
    if (!/[\dA-Za-z]/.test(character)) return character
    const members = CLASSES[character]
    if (members) return { set: inClass || members === `\\${character}` ? members : `[${members}]` }
    const message = `a Lex file has no escape \\${character}; write the character itself or a class`
    return CONTROLS[character] ?? this.fail(message, start)
  }
}

/** Drops the blanks at the end of a line, but for one that is escaped or is a whole alternative. */
function trimPattern(pattern: string): string {
  let end = pattern.length
  while (end && ' \t'.includes(pattern[end - 1])) end--
  const needsMore = /[\\|]$/.test(pattern.slice(0, end).replace(/\\[^]/g, '_'))
  return pattern.slice(0, end + Number(needsMore))
}

export function translateLex(text: string): LexTranslation {
  const errors: LexTranslation['errors'] = []
  const rules: ListedRule[] = []
  const spots: { name: Spot; pattern: Spot }[] = []
  const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/)
  for (const [index, content] of lines.entries()) {
    const line = index + 1
    const match = LINE.exec(content)
    if (!match) {
      const error = diagnostic('error', 'syntax', 'expected name=regex', { path: [] })
      if (content.trim()) errors.push({ ...error, line, col: 1 })
      continue
    }
    const [, indent, name, equals, rest] = match
    const pattern = trimPattern(rest)
    const col = indent.length + name.length + equals.length + 1
    let tree = PLACEHOLDER
    try {
      tree = nonEmpty(new LexParser(pattern).parse())
    } catch (error) {
      if (!(error instanceof PatternError)) throw error
      const message = error.message + caret(pattern, error.index)
      const place = { rule: name, path: ['rules', rules.length, 'match'] }
      errors.push({ ...diagnostic('error', error.code, message, place), line, col: col + error.index })
    }
    rules.push({ type: name, match: { regex: print(tree), flags: 'u' }, ...(name === SKIPPED && { skip: true }) })
    spots.push({ name: { line, col: indent.length + 1 }, pattern: { line, col } })
  }
  const spec: Spec = { strategy: 'posix', rules }
  const origin: LexTranslation['origin'] = ([, index, key]) =>
    spots[Number(index)]?.[key === 'match' ? 'pattern' : 'name'] ?? { line: 1, col: 1 }
  const later = errors.length && !rules.length ? [] : readSpec(spec, { limit: 0x80 }).errors
  errors.push(...later.map((error) => ({ ...error, ...origin(error.path ?? []) })))
  return { spec, errors: errors.sort((a, b) => a.line - b.line), origin }
}

/** Reads the text of a Lex file, or throws a SpecError that lists every fault. */
export function fromLex(text: string): Spec {
  if (typeof text !== 'string') throw new TypeError(`fromLex takes the text of a Lex file, not ${describe(text)}`)
  const { spec, errors } = translateLex(text)
  if (!errors.length) return spec
  throw new SpecError(
    errors.map(({ line, col, ...error }) => ({ ...error, message: `line ${line}, column ${col}: ${error.message}` })),
  )
}
