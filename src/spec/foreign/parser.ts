// The syntax that maleeni and Lex share: | ( ) * + ? . [ ] [^ ]. Each adds its own escapes.

import { PatternError } from '../../pattern/parse.js'
import { join, spell, type Tree } from './tree.js'

/** Of groups and fragments together. It is half of what a spec's pattern may have, since `nonEmpty` adds groups. */
const MAX_DEPTH = 125

/** A character, or regex source for a set of them. */
export type Member = string | { readonly set: string }

export abstract class Parser {
  /** The greatest depth that has been reached. */
  deepest = 0
  protected at = 0
  /** Regex source for `.`. */
  protected abstract readonly dot: string

  /** `depth` is that of the place where a fragment is first used. */
  constructor(
    protected readonly source: string,
    protected depth: number = 0,
  ) {}

  /** Reads what follows the backslash at `start`, which is `character` and perhaps more. */
  protected abstract escape(character: string, start: number, inClass: boolean): Member

  /** Throws a PatternError at the first fault. */
  parse(): Tree {
    if (!this.source) this.fail('the pattern is empty', 0)
    const tree = this.alternatives()
    if (this.at < this.source.length) this.fail("unmatched ')'; write \\) for the character")
    return tree
  }

  protected fail(message: string, index: number = this.at, code = 'syntax'): never {
    throw new PatternError(code, message, index)
  }

  protected reach(depth: number, index: number): void {
    this.deepest = Math.max(this.deepest, depth)
    if (depth <= MAX_DEPTH) return
    this.fail(`the nesting limit is ${MAX_DEPTH} groups and fragments; flatten the pattern`, index, 'limit')
  }

  protected take(text: string): boolean {
    const isNext = this.source.startsWith(text, this.at)
    if (isNext) this.at += text.length
    return isNext
  }

  private sees(characters: string): boolean {
    return this.at < this.source.length && characters.includes(this.source[this.at])
  }

  private alternatives(): Tree {
    const options: Tree[] = []
    do {
      const items: Tree[] = []
      while (this.at < this.source.length && !this.sees('|)')) items.push(this.repeat())
      if (!items.length) this.fail('an empty alternative or group; escape the character, or use ? for an optional part')
      options.push(join('seq', items))
    } while (this.take('|'))
    return join('alt', options)
  }

  private repeat(): Tree {
    if (this.sees('*+?')) {
      const sign = this.source[this.at]
      this.fail(`nothing to repeat; write \\${sign} for the character`)
    }
    const body = this.atom()
    if (!this.sees('*+?')) return body
    const op = this.source[this.at++] as '*' | '+' | '?'
    if (this.sees('*+?')) this.fail('a repeat of a repeat needs parentheses, and there are no lazy repeats')
    return { op, body }
  }

  protected atom(): Tree {
    const start = this.at
    if (this.take('.')) return { op: 'char', source: this.dot }
    if (this.take('[')) return { op: 'char', source: this.characterClass(start) }
    if (!this.take('(')) {
      const member = this.member(false)
      return { op: 'char', source: typeof member === 'string' ? spell(member, false) : member.set }
    }
    this.reach(++this.depth, start)
    const tree = this.at < this.source.length ? this.alternatives() : undefined
    if (!tree || !this.take(')')) this.fail('unterminated group; write \\( for the character', start)
    this.depth--
    return tree
  }

  private character(): string {
    const character = String.fromCodePoint(this.source.codePointAt(this.at) as number)
    this.at += character.length
    return character
  }

  protected member(inClass: boolean): Member {
    const start = this.at
    if (!this.take('\\')) return this.character()
    if (this.at === this.source.length) this.fail('\\ at the end of the pattern', start)
    return this.escape(this.character(), start, inClass)
  }

  private characterClass(start: number): string {
    let source = this.take('^') ? '[^' : '['
    if (this.sees(']')) this.fail('an empty class; write \\] for the character', start)
    while (!this.take(']')) {
      if (this.at === this.source.length) this.fail('unterminated class; write \\[ for the character', start)
      source += this.range()
    }
    return `${source}]`
  }

  private range(): string {
    const start = this.at
    const first = this.member(true)
    if (!/^-[^\]]/.test(this.source.slice(this.at, this.at + 2))) {
      return typeof first === 'string' ? spell(first, true) : first.set
    }
    this.at++
    const last = this.member(true)
    if (typeof first !== 'string' || typeof last !== 'string') {
      this.fail('the ends of a range must be single characters; write \\- for a hyphen', start)
    }
    if ((first.codePointAt(0) as number) > (last.codePointAt(0) as number)) this.fail('range out of order', start)
    return `${spell(first, true)}-${spell(last, true)}`
  }
}
