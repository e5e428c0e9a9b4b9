// A text under edit, and its tokens. No token is kept: those of a range are lexed when they are asked for, from the last
// known place before it to the first token boundary at or after its end.

import type { Tokens } from '../contract/tokens.js'
import type { Place } from '../runtime/core/place.js'
import { HISTORY } from '../runtime/core/session.js'
import { lexError } from '../runtime/scan/faults.js'
import type { Options, Scanner } from '../runtime/scan/scanner.js'
import { MAX_INPUT } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import { endAt } from '../runtime/tokens/packing.js'
import type { Program } from '../runtime/tokens/program.js'
import { Spans } from '../runtime/tokens/spans.js'
import { TokenList } from '../runtime/tokens/tokens.js'
import { PAGE_BITS, PAGE_MASK } from '../table/memory.js'
import { Checkpoints } from './checkpoints.js'
import { Pieces } from './pieces.js'
import { moved } from './places.js'
import { Scans } from './scans.js'
import type { TokenDocument } from './types.js'
import { View } from './view.js'
import { Waypoints } from './waypoints.js'

/** In units. A keystroke costs a few pieces, and a first scan pauses after each. */
const PIECE = 4096
/** In pieces, between waypoints. */
const STRIDE = 4
/** The units to keep on each side of what a scan reads: what it may look back at, and what an error's message quotes. */
const CONTEXT = Math.max(HISTORY, 160)

function checkText(text: string): void {
  if (typeof text !== 'string')
    throw new TypeError(`A document takes a string, not ${Object.prototype.toString.call(text).slice(8, -1)}`)
}

/** Scans to the first token boundary at or after `stop`. A run gives up a token that crosses it, unless that is its first. */
function scanTo(scanner: Scanner, spans: Spans, stop: number): void {
  const { session } = scanner
  while (!scanner.fault && session.spanStart < stop) {
    session.seek(session.place, stop === Infinity ? undefined : stop)
    scanner.run(spans, Infinity)
    if (stop === Infinity) return
  }
}

/** Forgets the tokens that end at or before an offset. */
function dropUpTo(spans: Spans, offset: number): void {
  const { pages, first, length } = spans
  let low = first
  for (let high = first + length; low < high; ) {
    const middle = (low + high) >>> 1
    if (endAt(pages[middle >> PAGE_BITS], middle & PAGE_MASK) <= offset) low = middle + 1
    else high = middle
  }
  spans.first = low
  spans.length -= low - first
}

export class EditedText implements TokenDocument {
  readonly #pieces: Pieces
  readonly #scans: Scans
  /** Absent if the spec can read all of the text, since any edit may then change any token. */
  readonly #checkpoints: Checkpoints | undefined
  // These two last until the next edit.
  #waypoints = new Waypoints()
  #whole: string | undefined

  /** Tests make the pieces small, so that seams fall inside every construct. */
  constructor(program: Program, text: string, options: Options, pieceSize = PIECE) {
    checkText(text)
    this.#pieces = new Pieces(pieceSize)
    this.#scans = new Scans(program, this.#pieces, options)
    this.#checkpoints = this.#scans.readsAll ? undefined : new Checkpoints(this.#pieces, this.#scans)
    this.edit(0, 0, text)
    if (this.#scans.readsAll) this.#whole = text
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
    const scans = this.#scans
    const { program } = scans
    const known = this.#checkpoints?.before(pieces.indexAt(from)) ?? scans.start
    let place = this.#waypoints.before(from, known)

    // The scan counts from `origin`, so that its tokens can point into a short string.
    const origin = scans.readsAll ? 0 : pieces.startOf(this.#pieceBefore(place))
    const begin = origin ? 0 : scans.begin
    if (scans.readsAll) this.#whole ??= pieces.slice(0, pieces.length)
    const text =
      this.#whole === undefined
        ? new View(pieces, origin, pieces.length - origin)
        : new Source(this.#whole, false, begin)
    const scanner = scans.reporting(text, begin)
    const { session } = scanner
    session.longest = Math.max(Math.min(to, pieces.length) - place.matchStart + HISTORY, PIECE)
    session.seek(moved(place, -origin))

    let spans = new Spans(true)
    for (const stride = STRIDE * pieces.size; place.spanStart + stride < from; spans = new Spans(true)) {
      scanTo(scanner, spans, place.spanStart + stride - origin)
      if (scanner.fault || origin + session.spanStart > from) break
      place = moved(session.place, origin)
      this.#waypoints.add(place)
      spans.drain()
      spans.release()
    }
    scanTo(scanner, spans, to - origin)
    const { mode, stack } = session.place
    spans.close()
    scanner.leave()
    dropUpTo(spans, from - origin)

    // Groups need all that the scan has read.
    const units = text instanceof View ? pieces.slice(origin, origin + text.furthest + CONTEXT) : text.units
    const first = this.#pieceBefore(place)
    const anchor = { offset: Math.max(pieces.startOf(first) - origin, begin), ...pieces.positionOf(first, scans.begin) }
    const source = new Source(units, false, begin, anchor)
    const tokens = new TokenList(program, source, spans, program.grammar.modes[mode], stack, origin)
    if (scanner.fault) throw lexError(scanner.fault, source, tokens.mode, origin, tokens)
    return tokens
  }

  /** The piece in which the text that a scan from this place may look back at starts. */
  #pieceBefore({ spanStart }: Place): number {
    return this.#pieces.indexAt(Math.max(spanStart - CONTEXT, 0))
  }
}
