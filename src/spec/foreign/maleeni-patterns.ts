// maleeni's patterns and fragments -> regex source.

import { PatternError } from '../../pattern/parse.js'
import { caret, type Place, type Report, suggestion } from '../diagnostics.js'
import { type Member, Parser } from './parser.js'
import { propertySource } from './properties.js'
import { matchesEmpty, nonEmpty, PLACEHOLDER, print, type Tree } from './tree.js'

export interface Written {
  readonly pattern: string
  readonly place: Place
}

/** A tree, and how many levels of groups and fragments it has. */
interface Parsed {
  readonly tree: Tree
  readonly height: number
}

class MaleeniParser extends Parser {
  protected readonly dot = '[^]'

  constructor(
    source: string,
    depth: number,
    private readonly use: (name: string, index: number, depth: number) => Parsed,
  ) {
    super(source, depth)
  }

  protected override atom(): Tree {
    const start = this.at
    if (this.take('[^]')) return { op: 'char', source: '\\^' }
    if (!this.take('\\f')) return super.atom()
    this.reach(this.depth + 1, start)
    const { tree, height } = this.use(this.braces(start).trim(), start, this.depth + 1)
    this.reach(this.depth + 1 + height, start)
    return tree
  }

  private braces(start: number): string {
    const end = this.source.indexOf('}', this.at)
    if (end < 0 || !this.take('{')) this.fail(`${this.source.slice(start, start + 2)} must be followed by {…}`, start)
    const text = this.source.slice(this.at, end)
    this.at = end + 1
    return text
  }

  protected escape(character: string, start: number): Member {
    if (character === 'u') return this.codePoint(start)
    if (character === 'p') {
      const text = this.braces(start)
      const known = 'a general category, Script=…, or Alphabetic, Lowercase, Uppercase or White_Space with =yes or =no'
      return { set: propertySource(text) ?? this.fail(`unknown property "${text}"; maleeni takes ${known}`, start) }
    }
    if (character === 'f') this.fail('a fragment cannot be used inside a class', start)
    if ('\\.*+?|()[]{}^$-'.includes(character)) return character
    return this.fail(`maleeni has no escape \\${character}; write the character itself, \\u{XXXX} or a class`, start)
  }

  private codePoint(start: number): string {
    const digits = this.braces(start)
    if (!/^(?:[\da-f]{2}){2,3}$/i.test(digits)) this.fail('a code point has four or six hex digits', start)
    const value = Number.parseInt(digits, 16)
    if (value > 0x10ffff || value >> 11 === 0xd800 >> 11) this.fail(`U+${digits} is not a character`, start)
    return String.fromCodePoint(value)
  }
}

export class MaleeniPatterns {
  /** The fragments of the new spec, each with the place of the one that it was made from. */
  readonly fragments = new Map<string, Written>()
  private readonly uses = new Map<string, Parsed>()
  private readonly open: string[] = []

  constructor(
    private readonly definitions: ReadonlyMap<string, Written>,
    private readonly report: Report,
  ) {
    for (const name of definitions.keys()) this.use(name, 0, 0)
  }

  /** Regex source for an entry's pattern. */
  translate(written: Written): string {
    return print(nonEmpty(this.parse(written, 0).tree))
  }

  private parse({ pattern, place }: Written, depth: number): Parsed {
    try {
      const parser = new MaleeniParser(pattern, depth, this.use.bind(this))
      return { tree: parser.parse(), height: Math.max(0, parser.deepest - depth) }
    } catch (error) {
      if (!(error instanceof PatternError)) throw error
      this.report(error.code, error.message + caret(pattern, error.index), place)
      return { tree: PLACEHOLDER, height: 0 }
    }
  }

  private use(name: string, index: number, depth: number): Parsed {
    const known = this.uses.get(name)
    if (known) return known
    const definition = this.definitions.get(name)
    if (!definition) {
      const message = `unknown fragment "${name}"${suggestion(name, this.definitions.keys())}`
      throw new PatternError('unknown-fragment', message, index)
    }
    if (this.open.includes(name)) throw new PatternError('fragment-cycle', `fragment "${name}" contains itself`, index)
    this.open.push(name)
    const { tree, height } = this.parse(definition, depth)
    this.open.pop()
    const define = (as: string, make: () => Tree): string => {
      if (!this.fragments.has(as)) this.fragments.set(as, { pattern: print(make()), place: definition.place })
      return as
    }
    define(name, () => tree)
    // No name of maleeni's has a space.
    const filled = matchesEmpty(tree) ? (): string => define(`non-empty ${name}`, () => nonEmpty(tree)) : undefined
    const use: Parsed = { tree: { op: 'use', name, filled }, height }
    this.uses.set(name, use)
    return use
  }
}
