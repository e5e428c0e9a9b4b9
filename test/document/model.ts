// Random edits and ranges of a document, against a fresh `tokenize` of a plain string.

import { expect } from 'vitest'
import type { TokenDocument } from '../../src/document/index.js'
import { LexError, type Lexer, type ScanOptions, type Tokens } from '../../src/index.js'

function rows(tokens: Tokens, from = -1, to = Infinity) {
  const found: string[] = []
  for (let i = 0; i < tokens.length; i++) {
    if (tokens.start(i) < to && tokens.end(i) > from)
      found.push(JSON.stringify([tokens.at(i), tokens.endPosition(i), tokens.groups(i)]))
  }
  return found
}

function attempt(lex: () => Tokens) {
  try {
    return { tokens: lex(), error: undefined }
  } catch (error) {
    if (!(error instanceof LexError)) throw error
    return { tokens: error.tokens as Tokens, error }
  }
}

const stateOf = ({ mode, stack }: Pick<Tokens, 'mode' | 'stack'>) => [...stack, mode]

export class Model {
  constructor(
    private readonly lexer: Lexer,
    readonly document: TokenDocument,
    public text: string,
    private readonly options: ScanOptions,
  ) {}

  edit(from: number, to: number, insert: string) {
    this.document.edit(from, to, insert)
    this.text = this.text.slice(0, from) + insert + this.text.slice(to)
    expect(this.document.length).toBe(this.text.length)
  }

  check(from?: number, to?: number) {
    const { lexer, document, text, options } = this
    const fresh = attempt(() => lexer.tokenize(text, options))
    const actual = attempt(() => document.tokens(from, to))
    expect(document.text(from, to)).toBe(text.slice(from, to))
    expect(rows(actual.tokens)).toEqual(rows(fresh.tokens, from, to))
    if (to === undefined) expect(stateOf(actual.tokens)).toEqual(stateOf(fresh.tokens))

    // With every token reported, the boundaries show.
    const all = { ...options, only: undefined, keepSkipped: true }
    if (all.unmatched === 'skip') all.unmatched = 'token'
    const { tokens } = attempt(() => lexer.tokenize(text, all))
    const begin = Number(!options.keepBom && text[0] === '\ufeff')
    const lexedTo = tokens.length ? tokens.end(tokens.length - 1) : begin
    const error = lexedTo < (to ?? Infinity) ? fresh.error : undefined
    expect([actual.error?.message, { ...actual.error }]).toEqual([error?.message, { ...error }])
    if (error || to === undefined) return
    const cursor = lexer.cursor(text, all)
    for (let end = begin; end < to; ) end = cursor.next()?.end ?? Infinity
    expect(stateOf(actual.tokens)).toEqual(stateOf(cursor))
  }

  /** Edits cluster, as typing does, and are often undone, which brings a scan back in step with old checkpoints. */
  play(random: (bound: number) => number, steps: number, stock: string) {
    let caret = 0
    let undo: [number, number, string] | undefined
    const size = () => random([2, 2, 2, 8, 40, 1 + (this.text.length >> 2)][random(6)])
    const clamp = (offset: number) => Math.max(0, Math.min(offset, this.text.length))
    const place = () => {
      if (!random(6)) return random(2) * this.text.length
      return random(2) ? clamp(caret + random(9) - 4) : random(this.text.length + 1)
    }
    for (let step = 0; step < steps; step++) {
      caret = place()
      const start = random(stock.length + 1)
      const [from, to, insert] =
        undo && !random(4) ? undo : [caret, clamp(caret + size()), stock.slice(start, start + size())]
      undo = [from, from + insert.length, this.text.slice(from, to)]
      this.edit(from, to, insert)
      for (let checks = random(3); checks; checks--) {
        const at = place()
        this.check(at, clamp(at + size()))
      }
    }
    this.check(this.text.length >> 1, this.text.length)
    this.check()
  }
}
