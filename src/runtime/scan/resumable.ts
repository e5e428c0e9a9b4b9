// One scan that pauses whenever its text runs dry: what streams and files share. At a pause it forgets the text behind
// the pending token and shifts the core's positions, so they stay small while `base` grows without bound.

import type { StreamOptions } from '../../contract/lexer.js'
import type { Automaton } from '../../table/types.js'
import type { Frame } from '../core/place.js'
import { HISTORY } from '../core/session.js'
import { Backlog } from '../text/backlog.js'
import { cut, MAX_INPUT, type Text, textStart, type Units } from '../text/encoding.js'
import { type Anchor, Source } from '../text/source.js'
import type { Program } from '../tokens/program.js'
import { type Fault, UTF16_FAULT } from './faults.js'
import { checkOptions, Scanner } from './scanner.js'

const MAX_PENDING = 2 ** 28

export class Resumable {
  readonly backlog = new Backlog()
  readonly options: StreamOptions
  /** Made once it is known whether there is a byte-order mark. */
  scanner?: Scanner = undefined
  /** The offset of the backlog in the whole input. All other offsets here count from it. */
  base = 0
  /** A position at or before the pending token. */
  anchor: Anchor = { offset: 0, line: 1, col: 1 }
  /** Where the text starts. */
  private begin = 0
  private readonly start: { readonly mode: number; readonly stack: Frame | undefined }
  private readonly maxPending: number

  constructor(
    readonly program: Program,
    options: StreamOptions,
  ) {
    checkOptions(options)
    const { only, stack } = options
    // A wrong name is refused now, and not at the first chunk.
    if (only) program.keptActions(only, 0, false)
    this.start = { mode: program.modeIndex(options.mode), stack: stack && program.stackOf(stack) }
    this.options = { ...options, only: only && [...only], stack: stack && [...stack] }
    this.maxPending = options.maxPending ?? MAX_PENDING
    if (!(this.maxPending >= 0)) throw new RangeError(`maxPending must be a size, not ${options.maxPending}`)
  }

  get mode(): string {
    return this.program.grammar.modes[(this.scanner ?? this.start).mode]
  }

  get stack(): Frame | undefined {
    return (this.scanner ?? this.start).stack
  }

  /** Copies a chunk to the end of the backlog. */
  add(units: Units): void {
    if (this.backlog.length + units.length > MAX_INPUT) {
      throw new RangeError('A chunk and the pending token must be under the limit of 2 GiB')
    }
    if (units.length) this.backlog.add(units)
  }

  /** Whether enough has come to tell a byte-order mark. */
  canOpen(): boolean {
    const head = this.backlog.read(0, 3)
    const isUtf8 = typeof head !== 'string' && this.options.encoding !== 'latin1'
    return head.length > 0 && !(isUtf8 && /^(239(,187)?|25[45])$/.test(head.join()))
  }

  /** Passes over a byte-order mark, unless it is one that cannot be read. */
  passMark(): Fault | undefined {
    const begin = textStart(this.backlog.read(0, 3), this.options)
    if (begin < 0) return UTF16_FAULT
    this.begin = begin
    this.anchor = { offset: begin, line: 1, col: 1 }
    return undefined
  }

  /** Makes the scanner. `text` has the backlog's units. */
  open(automaton: Automaton, text: Text): Scanner {
    this.scanner = new Scanner(this.program, automaton, text, this.begin, this.options)
    return this.scanner
  }

  /** Must come between a change to the text and the next run of the scanner. */
  resume({ session }: Scanner, final: boolean): void {
    session.final = final
    session.enter()
    session.dropWindow()
  }

  /** Must follow the run that went as far as it could. Returns why the scan cannot go on. */
  pause({ session, fault }: Scanner): Fault | undefined {
    const { maxPending } = this
    session.dropUnwanted()
    const offset = session.spanStart
    if (fault || this.backlog.length - offset <= maxPending) return fault
    const reason = `The stream's maxPending limit of ${maxPending} is too small for the token`
    return { code: 'limit', offset, reason }
  }

  /** At a pause: how far the anchor can move. Whether a CR ends a line depends on what follows, so it stays before one. */
  reach({ session: { spanStart } }: Scanner): number {
    const last = this.backlog.read(Math.max(0, spanStart - 1), spanStart)
    return last === '\r' || last[0] === 13 ? spanStart - 1 : spanStart
  }

  /** What tokens point into. `units` are the backlog's. */
  source(units: Units): Source {
    return new Source(units, this.options.encoding === 'latin1', this.begin, this.anchor)
  }

  /** At a pause: moves the anchor, and lets go of the text behind it. `units` are all of the backlog. */
  forget({ session }: Scanner, anchor: Anchor, units: Units): void {
    const count = Math.max(0, anchor.offset - HISTORY)
    session.shift(count)
    this.backlog.reset(cut(units, count, units.length))
    this.anchor = { ...anchor, offset: anchor.offset - count }
    this.begin = Math.max(0, this.begin - count)
    this.base += count
  }
}
