// The text between two checkpoints, read again and scanned again. It answers an index's questions about that stretch.

import type { StreamOptions } from '../contract/lexer.js'
import type { Tokens } from '../contract/tokens.js'
import type { Place } from '../runtime/core/place.js'
import type { ChunkReader } from '../runtime/scan/chunks.js'
import { Reader } from '../runtime/scan/reader.js'
import type { Scanner } from '../runtime/scan/scanner.js'
import { allocate } from '../runtime/text/allocate.js'
import { cut, decode, type Units } from '../runtime/text/encoding.js'
import type { Anchor, Source } from '../runtime/text/source.js'
import type { Program } from '../runtime/tokens/program.js'
import { Spans } from '../runtime/tokens/spans.js'
import { TokenList } from '../runtime/tokens/tokens.js'
import type { Checkpoint } from './checkpoints.js'
import { decoderFor } from './decode.js'
import { staysBytes } from './encodings.js'
import { historyStart, Lender, type Pause } from './lender.js'
import { readBytes } from './pass.js'
import { countWhere } from './search.js'

/** As in one result of `tokenize`. */
export const MOST_TOKENS = 2 ** 27

type State = Pick<Place, 'mode' | 'stack'>

interface Found {
  readonly source: Source
  readonly spans: Spans
  readonly tokens: Tokens
}

/** The units of a block, from a reader of its bytes. They are too few if the file has become shorter. */
export async function readUnits(
  reader: ChunkReader,
  encoding: string,
  from: Checkpoint | undefined,
  to: Checkpoint,
): Promise<Units> {
  const base = from ? historyStart(from) : 0
  if (staysBytes(encoding)) {
    const bytes = new Uint8Array(allocate(to.seen - base))
    let length = 0
    for (let chunk = await readBytes(reader); chunk; chunk = await readBytes(reader)) {
      bytes.set(chunk, length)
      length += chunk.length
    }
    return bytes.subarray(0, length)
  }
  const decoder = decoderFor(encoding, from, Infinity)
  const first = decoder.offset
  let text = ''
  for (let chunk = await readBytes(reader); chunk; chunk = await readBytes(reader)) text += decoder.write(chunk, false)
  return cut(text + decoder.write(new Uint8Array(), true), base - first, to.seen - first)
}

export class Block {
  /** The offset of `units` in the file. All offsets that the methods take and give are the file's. */
  private readonly base: number
  /** By the options that say what is reported. */
  private readonly found = new Map<string, Found>()
  /** It is left where it last stopped, since questions tend to come in order. */
  private reader?: Reader = undefined

  /** Without `from` it starts with the file. With `isLast`, `to` is the end of the file. */
  constructor(
    private readonly program: Program,
    private readonly options: StreamOptions,
    private readonly units: Units,
    private readonly from: Checkpoint | undefined,
    private readonly to: Checkpoint,
    private readonly isLast: boolean,
  ) {
    this.base = from ? historyStart(from) : 0
  }

  /** Whether it reads as it did when the index was made, as far as can be told. */
  get isAsIndexed(): boolean {
    const { from, to } = this
    return this.base + this.units.length === to.seen && this.scan().tokens.length === to.tokens - (from?.tokens ?? 0)
  }

  /** Its tokens end by this offset. */
  get end(): number {
    return this.to.spanStart
  }

  /** All of its tokens. */
  get tokens(): Tokens {
    return this.scan().tokens
  }

  text(from: number, to: number): string {
    const { source } = this.scan()
    const start = Math.max(from - this.base, source.begin)
    return decode(source.read(start, Math.max(start, to - this.base)), source.latin1)
  }

  /** Where a line starts, counting on from an anchor before it. Infinity if it starts after this block. */
  lineStart(line: number, anchor: Anchor | undefined): number {
    const { units, base } = this
    const isText = typeof units === 'string'
    let at = anchor ? anchor.offset - base : 0
    for (let left = line - (anchor?.line ?? 1); left > 0; at++) {
      if (at === units.length) return Infinity
      const unit = isText ? units.charCodeAt(at) : units[at]
      if (unit === 10 || (unit === 13 && (isText ? units.charCodeAt(at + 1) : units[at + 1]) !== 10)) left--
    }
    return base + at
  }

  /** The numbers of the first token that ends after `from`, and of the first that starts at or after `to`. */
  overlapping(from: number, to: number, options?: StreamOptions): [number, number] {
    const { tokens } = this.scan(options)
    const last = countWhere(tokens.length, (index) => tokens.start(index) < to)
    return [countWhere(last, (index) => tokens.end(index) <= from), last]
  }

  /** Some of its tokens, with the mode and the stack at the first token boundary from `end` on. `near` is before `end`. */
  cut(first: number, last: number, end: number, near: Checkpoint | undefined, options?: StreamOptions): Tokens {
    const { source, spans } = this.scan(options)
    const some = Object.assign(new Spans(true), spans, { first: spans.first + first, length: last - first })
    return this.list(source, some, this.stateAt(source, end, near))
  }

  private list(source: Source, spans: Spans, { mode, stack }: State): Tokens {
    const { program } = this
    return new TokenList(program, source, spans, program.grammar.modes[mode], stack, this.base)
  }

  private scan({ keepSkipped = this.options.keepSkipped, only = this.options.only }: StreamOptions = {}): Found {
    const key = JSON.stringify([Boolean(keepSkipped), only])
    const known = this.found.get(key)
    if (known) return known
    const lender = new Lender(this.program, { ...this.options, keepSkipped, only }, this.from)
    lender.add(this.units, 0)
    const scanner = lender.resume(this.isLast) as Scanner
    const spans = new Spans(true)
    const isTooLong = scanner.run(spans, MOST_TOKENS)
    spans.close()
    scanner.leave()
    if (isTooLong) throw new RangeError(`A result can have at most ${MOST_TOKENS} tokens. Ask for fewer at a time.`)
    const source = lender.wholeSource()
    const found = { source, spans, tokens: this.list(source, spans, scanner) }
    this.found.set(key, found)
    return found
  }

  /** The last place before an offset from which a scan can go on. The core gets there much sooner than a `Reader`. */
  private pauseBefore(offset: number, near: Checkpoint | undefined): Pause | undefined {
    const { base } = this
    if (offset <= (near?.seen ?? 0)) return near
    const lender = new Lender(this.program, { ...this.options, maxPending: Infinity }, near)
    lender.add(cut(this.units, (near ? historyStart(near) : 0) - base, offset - 1 - base), 0)
    for (const _ of lender.batches(false));
    const { pause } = lender
    lender.leave()
    return pause ?? near
  }

  /** Skipped tokens change the mode too, so this follows every match. */
  private stateAt(source: Source, offset: number, near: Checkpoint | undefined): State {
    const { program, base, from, to } = this
    if ((this.isLast && offset >= to.seen) || program.isPlain.every(Boolean)) return to
    const end = Math.min(offset, to.spanStart) - base
    let { reader } = this
    let isOpen = false
    if (!reader || reader.end > end || (near && reader.end < near.spanStart - base)) {
      reader = new Reader(program, source, { ...this.options, unmatched: 'token' })
      const pause = this.pauseBefore(base + end, near && near.spanStart >= (from?.spanStart ?? 0) ? near : from)
      if (pause) {
        Object.assign(reader, { end: pause.matchStart - base, mode: pause.mode, stack: pause.stack }).rescan()
        isOpen = !pause.isInError && pause.spanStart < pause.matchStart
      }
    }
    if (isOpen) reader.next()
    while (reader.end < end && reader.next());
    this.reader = reader
    return { mode: reader.mode, stack: reader.stack }
  }
}
