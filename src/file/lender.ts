// Scans a file's units a slice at a time, and lends out each batch of tokens for one call.
//
// A slice fills one window of the core, so its lines are counted while it is still there. Bytes are not copied: the
// backlog is a view of the buffer that was read into, which reaches back to the pending token. Only a token that is
// pending at the end of a buffer is copied out.
//
// A spec with host patterns needs all of its text at once, so there the slices are only gathered until the last.

import type { StreamOptions } from '../contract/lexer.js'
import type { Position, Tokens } from '../contract/tokens.js'
import { outputCount } from '../runtime/core/output.js'
import type { Place } from '../runtime/core/place.js'
import { HISTORY } from '../runtime/core/session.js'
import { type Fault, lexError } from '../runtime/scan/faults.js'
import { Resumable } from '../runtime/scan/resumable.js'
import type { Scanner } from '../runtime/scan/scanner.js'
import { join } from '../runtime/text/backlog.js'
import { type Units, wholeCharacters } from '../runtime/text/encoding.js'
import type { Anchor, Source } from '../runtime/text/source.js'
import type { Program } from '../runtime/tokens/program.js'
import { Spans } from '../runtime/tokens/spans.js'
import { TokenList } from '../runtime/tokens/tokens.js'
import { MARGIN, WINDOW } from '../table/memory.js'
import type { Utf8Watcher } from './malformed.js'
import { countWhere } from './search.js'

export const SLICE = WINDOW - 2 * HISTORY

/** A scan that has run dry, in offsets of the whole file. One that starts here and is given the same text is the same. */
export interface Pause extends Place, Anchor {
  /** The units that had come. They make all the tokens before `spanStart` certain, and no others. */
  readonly seen: number
}

/** Where a scan must end. */
interface Goal extends Place {
  /** The error for a token that runs over it. */
  misfit(): Error
}

/** The first unit that a scan needs in order to go on from an anchor. */
export function historyStart({ offset }: Anchor): number {
  return Math.max(0, offset - HISTORY)
}

function moved(anchor: Anchor, by: number): Anchor {
  return { offset: anchor.offset + by, line: anchor.line, col: anchor.col }
}

export class Lender {
  readonly scan: Resumable
  /** What the scanner may read: the backlog, less a last CR, since a token's end position depends on what follows one. */
  private readonly text: { length: number; read(from: number, to: number): Units }
  /** Whether the backlog is a view of the caller's buffer. */
  private isBorrowed = false
  /** The backlog as one piece. It is made only if needed, since a write may merely lengthen a huge token. */
  private source?: Source = undefined
  /** A position near the end of a long pending token, so that its text need not go into the core again to be counted. */
  private ahead?: Anchor = undefined

  /** Whether the scan has come to `to`. */
  hasArrived = false
  utf8?: Utf8Watcher = undefined

  /** With `from`, the first units must be those at its `historyStart`. With `to`, no token after it is lent. */
  constructor(
    program: Program,
    options: StreamOptions,
    private readonly from?: Pause,
    private readonly to?: Goal,
  ) {
    this.scan = new Resumable(program, options)
    const { backlog } = this.scan
    this.text = { length: 0, read: (start, end) => backlog.read(start, end) }
    if (!from) return
    this.scan.base = historyStart(from)
    this.scan.anchor = moved(from, -this.scan.base)
  }

  /** The offset after the units that have come. */
  get seen(): number {
    return this.scan.base + this.scan.backlog.length
  }

  /** `before` is how many bytes in front of `units`, in their buffer, are the text before them. */
  add(units: Units, before: number): void {
    const { backlog } = this.scan
    const { length } = backlog
    this.source = undefined
    if (typeof units === 'string' || length > before || !units.length) this.scan.add(units)
    else {
      backlog.reset(new Uint8Array(units.buffer, units.byteOffset - length, length + units.length))
      this.isBorrowed = true
    }
  }

  /** Must come before the buffer of the last `add` is overwritten. */
  giveBack(): void {
    const { backlog } = this.scan
    if (this.isBorrowed) backlog.reset(join([backlog.read(0, backlog.length)]))
    this.isBorrowed = false
    this.source = undefined
  }

  /** The position of an offset that has come, at or after the pending token's start. */
  position(offset: number): Position {
    if (!this.scan.scanner && !this.scan.base) this.passMark()
    return this.wholeSource().position(offset - this.scan.base)
  }

  /** Where the last call of `batches` ran dry, unless it has yet to start. */
  get pause(): Pause | undefined {
    const { scanner, base, anchor } = this.scan
    if (!scanner) return undefined
    scanner.session.enter()
    const { place } = scanner.session
    const [spanStart, matchStart] = [base + place.spanStart, base + place.matchStart]
    return { ...place, spanStart, matchStart, ...moved(anchor, base), seen: this.seen }
  }

  /** Readies the scanner for what has come, unless it must wait for more. */
  resume(final: boolean): Scanner | undefined {
    const { scan, text } = this
    const { backlog } = scan
    const last = backlog.read(Math.max(0, backlog.length - 1), backlog.length)
    text.length = backlog.length - Number(!final && (last === '\r' || last[0] === 13))
    const scanner = scan.scanner ?? this.open(final)
    if (scanner) scan.resume(scanner, final)
    return scanner
  }

  /** Scans what has come. No batch is empty, and each lasts until the next is asked for. */
  *batches(final: boolean): Generator<Tokens, void> {
    const { scan } = this
    const { program, base } = scan
    const scanner = this.resume(final)
    if (!scanner) return this.watch(scan.backlog.length, false)
    let fault: Fault | undefined
    let source: Source | undefined
    let thrown: { error: unknown } | undefined
    for (let hasMore = true; hasMore; ) {
      const spans = new Spans()
      try {
        hasMore = scanner.run(spans, 0)
      } catch (error) {
        // From a hook. The tokens before it go first.
        thrown = { error }
        hasMore = false
      }
      scanner.session.enter()
      this.watch(this.text.length, final, spans)
      const { to } = this
      const isPast = to !== undefined && base + scanner.session.spanStart > to.spanStart
      if (isPast) this.trim(spans, to)
      const hasTokens = spans.length + outputCount() > 0
      if (!hasMore && !thrown) fault = scan.pause(scanner)
      if (hasTokens || fault) source ??= this.wholeSource()
      if (!hasMore && !thrown && !fault) {
        const { spanStart, matchStart } = scanner.session
        this.hasArrived = to !== undefined && base + spanStart >= to.spanStart && base + matchStart >= to.matchStart
        if (!final) this.forget(scanner)
      }
      if (!source || !hasTokens) continue
      const { mode, stack } = isPast ? to : scanner
      const tokens = new TokenList(program, source, spans, program.grammar.modes[mode], stack, base, true)
      try {
        yield tokens
      } finally {
        tokens.expire()
      }
    }
    if (thrown) throw thrown.error
    if (fault) throw lexError(fault, source as Source, scan.mode, base)
  }

  /** Ends the scan: its state need not be saved. */
  leave(): void {
    this.scan.scanner?.leave()
  }

  wholeSource(): Source {
    const { scan } = this
    this.source ??= scan.source(scan.backlog.read(0, scan.backlog.length))
    return this.source
  }

  /** A report runs the user's code, so the tokens that are in the core go to `spans` first. */
  private watch(length: number, final: boolean, spans?: Spans): void {
    const { utf8, scan } = this
    const found = utf8?.look(scan, length, final)
    if (!utf8 || !found) return
    spans?.drain()
    utf8.report(found)
    scan.scanner?.session.enter()
  }

  /** Drops the tokens from `end` on. The engine that made an index may be sure of a token later than this one is. */
  private trim(spans: Spans, { spanStart: end, misfit }: Goal): void {
    const { program, base } = this.scan
    spans.drain()
    const all = new TokenList(program, this.wholeSource(), spans, '', undefined, base)
    spans.length = countWhere(all.length, (index) => all.start(index) < end)
    if (spans.length && all.end(spans.length - 1) > end) throw misfit()
  }

  /** The encoding was chosen by the mark, so it can be read. */
  private passMark(): void {
    this.scan.passMark()
    this.source = undefined
  }

  private open(final: boolean): Scanner | undefined {
    const { scan, from } = this
    const { engine } = scan.program
    if (!final && (engine.hosts || (from ? this.seen < from.seen : !scan.canOpen()))) return undefined
    if (!scan.base) this.passMark()
    // Given all of a short text, the engine need not build its whole automaton.
    const whole = final ? this.wholeSource() : undefined
    const scanner = scan.open(engine.automaton(whole?.units), whole ?? this.text)
    if (from) {
      const { base } = scan
      scanner.session.seek({ ...from, spanStart: from.spanStart - base, matchStart: from.matchStart - base })
    }
    return scanner
  }

  private forget(scanner: Scanner): void {
    const { scan, text } = this
    const { anchor, base } = scan
    const { session } = scanner
    const reach = scan.reach(scanner)
    const known = this.ahead && this.ahead.offset - base > anchor.offset ? moved(this.ahead, -base) : anchor
    const next = reach > anchor.offset ? session.measure(known.offset <= reach ? known : anchor, reach) : anchor
    if (text.length - next.offset > MARGIN / 2) {
      const near = text.length - 16
      const end = near + wholeCharacters(text.read(near, near + 8), session.latin1).length
      this.ahead = moved(session.measure(known.offset > next.offset && known.offset <= end ? known : next, end), base)
    }
    if (next === anchor) return
    scan.forget(scanner, next, this.wholeSource().units)
    this.source = undefined
  }
}
