// A text under edit, and its tokens. No token is kept: those of a range are lexed when they are asked for, from the last
// known place before it to the first token boundary at or after its end.

import type { Tokens } from '../contract/tokens.js'
import { Scanner } from '../runtime/scan/scanner.js'
import { type Options, resolve, type Settings } from '../runtime/scan/settings.js'
import { MAX_INPUT, textStart } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import type { Program } from '../runtime/tokens/program.js'
import { endingAfter } from '../runtime/tokens/spans.js'
import { type ScanState, stateAt } from '../table/state.js'
import { Checkpoints } from './checkpoints.js'
import { Pieces } from './pieces.js'
import type { TokenDocument } from './types.js'
import { CONTEXT, View } from './view.js'
import { Waypoints } from './waypoints.js'

/** In units. A keystroke costs a few pieces, and a first scan pauses after each. */
const PIECE = 4096
/** In pieces, between waypoints. */
const STRIDE = 4

function checkText(text: string): void {
  if (typeof text !== 'string')
    throw new TypeError(`A document takes a string, not ${Object.prototype.toString.call(text).slice(8, -1)}`)
}

export class EditedText implements TokenDocument {
  readonly #pieces: Pieces
  readonly #settings: Settings
  /** Absent if the spec can read all of the text, since any edit may then change any token. */
  readonly #checkpoints: Checkpoints | undefined
  // These two last until the next edit.
  #waypoints = new Waypoints()
  #whole: string | undefined

  /** Tests make the pieces small, so that seams fall inside every construct. */
  constructor(program: Program, text: string, options: Options, pieceSize = PIECE) {
    checkText(text)
    this.#pieces = new Pieces(pieceSize)
    const { unmatched = 'token' } = options
    this.#settings = resolve(program, { ...options, unmatched, encoding: undefined })
    // A host pattern may read any of the text, and an `extend` hook is handed all the rest.
    const readsAll = program.engine.hosts || program.grammar.actions.some(({ extend }) => extend)
    this.#checkpoints = readsAll ? undefined : new Checkpoints(this.#pieces, this.#settings)
    this.edit(0, 0, text)
    if (readsAll) this.#whole = text
  }

  get length(): number {
    return this.#pieces.length
  }

  edit(from: number, to: number, insert = ''): void {
    this.#checkRange(from, to)
    checkText(insert)
    if (this.length + insert.length - (to - from) > MAX_INPUT) throw new RangeError('A document must stay under 2 GiB')
    if (from === to && !insert) return
    const replacement = this.#pieces.edit(from, to, insert)
    this.#checkpoints?.follow(replacement)
    this.#waypoints = new Waypoints()
    this.#whole = undefined
  }

  text(from = 0, to = this.length): string {
    this.#checkRange(from, to)
    return this.#pieces.slice(from, to)
  }

  tokens(from?: number, to?: number): Tokens {
    this.#checkRange(from === undefined ? 0 : from, to === undefined ? this.length : to)
    return this.#lex(from ?? -1, to ?? Infinity)
  }

  #checkRange(from: number, to: number): void {
    if (Number.isInteger(from) && Number.isInteger(to) && from >= 0 && from <= to && to <= this.length) return
    throw new RangeError(`No range from ${from} to ${to} in a document of length ${this.length}`)
  }

  #lex(from: number, to: number): Tokens {
    const pieces = this.#pieces
    const start = stateAt(textStart(pieces.slice(0, 1), false, this.#settings.keepBom), this.#settings)
    let state = this.#waypoints.before(from, this.#checkpoints?.before(pieces.indexAt(from), start) ?? start)
    // A view starts near the scan, so that its tokens can point into a short string.
    const base = this.#checkpoints ? pieces.startOf(this.#pieceBefore(state)) : 0
    if (!this.#checkpoints) this.#whole ??= pieces.slice(0, pieces.length)
    const begin = base ? 0 : start.spanStart
    const text = this.#whole === undefined ? new View(pieces, base, begin) : new Source(this.#whole, false, begin)
    const scanner = new Scanner(this.#settings, text, state)

    for (const stride = STRIDE * pieces.size; state.spanStart + stride < from; scanner.take(true).release()) {
      scanner.seek(state, state.spanStart + stride).run(Infinity, true)
      if (scanner.fault || scanner.state.spanStart > from) break
      state = scanner.state
      this.#waypoints.add(state)
    }
    if (!scanner.fault) scanner.seek(scanner.state, to).run(Infinity, true)
    const spans = scanner.take()
    scanner.close()

    const first = this.#pieceBefore(state)
    text.anchor = {
      offset: Math.max(pieces.startOf(first) - base, begin),
      ...pieces.positionOf(first, start.spanStart),
    }
    const tokens = scanner.listOf(endingAfter(spans, from - base))
    scanner.raise(tokens)
    return tokens
  }

  /** The piece in which the text that a scan from this state may look back at starts. */
  #pieceBefore({ spanStart }: ScanState): number {
    return this.#pieces.indexAt(Math.max(spanStart - CONTEXT, 0))
  }
}
