// Expands (?&name) in regex source.

import { MAX_NESTING, PatternError, parseTree, scanSource } from '../pattern/parse.js'
import { caret, type Report, suggestion } from './diagnostics.js'
import { describe, type Fields, isRegExp } from './shape.js'

/** In characters, for one pattern. */
export const MAX_EXPANSION = 1_000_000

/** Every spec has these unless it defines the name itself. They mean the same under any flags but i. */
export const STANDARD_FRAGMENTS: Readonly<Record<string, string>> = {
  digit: '[0-9]',
  binary: '[01]',
  octal: '[0-7]',
  hex: '[0-9A-Fa-f]',
  lower: '[a-z]',
  upper: '[A-Z]',
  alpha: '[A-Za-z]',
  alphanumeric: '[0-9A-Za-z]',
  blank: '[ \\t]',
  space: '[ \\t\\n\\v\\f\\r]',
  newline: '\\r\\n|\\r|\\n',
  integer: '[0-9]+',
  real: '(?:[0-9]+\\.[0-9]*|\\.[0-9]+)(?:[Ee][+\\-]?[0-9]+)?|[0-9]+[Ee][+\\-]?[0-9]+',
  identifier: '[A-Za-z_][0-9A-Za-z_]*',
}

export interface Regex {
  readonly source: string
  readonly flags: string
}

interface Use {
  readonly name: string
  readonly start: number
  readonly end: number
}

const REFERENCE = /\(\?&([^()]*)\)/y

function usesIn({ source, flags }: Regex): Use[] {
  const uses: Use[] = []
  if (!source.includes('(?&')) return uses
  scanSource(source, flags.includes('v'), (start, classDepth) => {
    REFERENCE.lastIndex = start
    const match = !classDepth && REFERENCE.exec(source)
    if (match) uses.push({ name: match[1], start, end: REFERENCE.lastIndex })
  })
  return uses
}

function replaceUses(source: string, uses: readonly Use[], replace: (use: Use) => string): string {
  let result = ''
  let copied = 0
  for (const use of uses) {
    result += source.slice(copied, use.start) + replace(use)
    copied = use.end
    if (result.length > MAX_EXPANSION) {
      const limit = `the fragment expansion limit is ${MAX_EXPANSION} characters; use fragments fewer times`
      throw new PatternError('limit', limit, use.start)
    }
  }
  return result + source.slice(copied)
}

function hostAccepts(source: string, flags: string): boolean {
  try {
    return !!new RegExp(source, flags)
  } catch {
    return false
  }
}

/** Checks the syntax with each reference blanked to a group of its own length, so that a caret is in the right place. */
function checkSyntax({ source, flags }: Regex, uses: readonly Use[]): void {
  const blanked = replaceUses(source, uses, ({ name }) => `(?:${'_'.repeat(name.length)})`)
  // A named reference may be to a group in another fragment.
  const plain = blanked.replace(/\\[^]/g, (pair) => (pair === '\\k' ? '__' : pair))
  // The host's parser is far quicker in a new process, but it tells no place, may lack newer syntax and has no nesting limit.
  if (plain.length > 2 * MAX_NESTING || !hostAccepts(plain, flags)) parseTree(plain, flags)
}

function hasConstruct(source: string, construct: RegExp): boolean {
  if (!new RegExp(construct, '').test(source)) return false
  let found = false
  scanSource(source, false, (index, classDepth) => {
    construct.lastIndex = index
    found ||= !classDepth && construct.test(source)
  })
  return found
}

export class Fragments {
  private readonly definitions = new Map<string, Regex>()
  private readonly expanded = new Map<string, Regex>()
  private readonly open: string[] = []

  constructor(
    given: Fields,
    private readonly report: Report,
  ) {
    for (const [name, source] of Object.entries(STANDARD_FRAGMENTS)) this.definitions.set(name, { source, flags: '' })
    for (const [name, value] of Object.entries(given)) {
      const isValid = isRegExp(value) || typeof value === 'string'
      this.definitions.set(name, isRegExp(value) ? value : { source: isValid ? String(value) : '_', flags: '' })
      if (isValid) continue
      const message = `fragment "${name}" must be regex source or a RegExp, not ${describe(value)}`
      report('invalid', message, { path: ['fragments', name] })
    }
    for (const name of Object.keys(given)) this.fragment(name)
  }

  /** A fragment as a group. A faulty one is reported once, and then stands for one character. */
  private fragment(name: string): Regex {
    let result = this.expanded.get(name)
    if (result) return result
    const definition = this.definitions.get(name) as Regex
    this.open.push(name)
    try {
      const { source, flags } = this.expandFragment(definition)
      result = { source: `(?${definition.flags.replace(/[^ims]/g, '')}:${source})`, flags }
    } catch (error) {
      if (!(error instanceof PatternError)) throw error
      const message = `fragment "${name}": ${error.message}${caret(definition.source, error.index)}`
      this.report(error.code, message, { path: ['fragments', name] })
      result = { source: '(?:_)', flags: '' }
    }
    this.open.pop()
    this.expanded.set(name, result)
    return result
  }

  /** Source with no flags of its own need only be valid under the flags of some pattern. */
  private expandFragment(definition: Regex): Regex {
    const uses = usesIn(definition)
    const candidates = /[uv]/.test(definition.flags) ? [definition.flags] : ['', 'u', 'v']
    let first: unknown
    for (const flags of candidates) {
      try {
        checkSyntax({ source: definition.source, flags }, uses)
        return this.splice(definition, uses)
      } catch (error) {
        first ??= error
      }
    }
    throw first
  }

  private splice(regex: Regex, uses: readonly Use[]): Regex {
    let flags = regex.flags
    const source = replaceUses(regex.source, uses, ({ name, start }) => {
      const refuse = (code: string, message: string): never => {
        throw new PatternError(code, message, start)
      }
      if (!this.definitions.has(name)) {
        refuse('unknown-fragment', `unknown fragment "${name}"${suggestion(name, this.definitions.keys())}`)
      }
      if (this.open.includes(name)) {
        refuse('fragment-cycle', `fragment "${name}" contains itself; use a mode or "extend" for nested text`)
      }
      if (this.open.length > MAX_NESTING) refuse('limit', `the fragment nesting limit is ${MAX_NESTING}`)
      const fragment = this.fragment(name)
      const renumbers = hasConstruct(regex.source, /\\[1-9]/y) && hasConstruct(fragment.source, /\((?!\?)|\(\?<[^=!]/y)
      if (renumbers || hasConstruct(fragment.source, /\\[1-9]/y)) {
        refuse('syntax', `fragment "${name}" would change what a group number refers to; use (?<name>…) and \\k<name>`)
      }
      if (!/[uv]/.test(flags)) flags += fragment.flags.replace(/[^uv]/g, '')
      return fragment.source
    })
    return { source, flags }
  }

  /** A pattern with its fragments in place. It takes on the u or v flag of a fragment that has one. */
  expand(regex: Regex): Regex {
    const uses = usesIn(regex)
    if (!uses.length) return regex
    const result = this.splice(regex, uses)
    checkSyntax({ source: regex.source, flags: result.flags }, uses)
    return result
  }
}
