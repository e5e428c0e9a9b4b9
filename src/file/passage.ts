// The text between two checkpoints, read again and scanned again. It answers an index's questions about that stretch.

import type { Tokens } from '../contract/tokens.js'
import { MOST_TOKENS, Scanner } from '../runtime/scan/scanner.js'
import { type Settings, silent } from '../runtime/scan/settings.js'
import { allocate } from '../runtime/text/allocate.js'
import { cut, decode, type Units } from '../runtime/text/encoding.js'
import { countWhere } from '../runtime/text/search.js'
import { someOf } from '../runtime/tokens/spans.js'
import { TokenList } from '../runtime/tokens/tokens.js'
import { type Modes, type ScanState, stateAt } from '../table/state.js'
import { FileBacklog, historyStart } from './backlog.js'
import { NO_BYTES } from './bytes.js'
import type { Checkpoint } from './checkpoints.js'
import { decoderFor } from './decoder.js'
import { staysBytes } from './encodings.js'
import type { Restart } from './host-decoder.js'
import type { FileInput } from './input.js'

/** The units between two offsets, from the bytes at `restart` on. They are too few if the file has become shorter. */
export async function readUnits(
  input: FileInput,
  restart: Restart | undefined,
  from: number,
  to: number,
): Promise<Units> {
  if (staysBytes(input.encoding)) {
    const bytes = new Uint8Array(allocate(to - from))
    let length = 0
    for (let chunk = await input.read(); chunk; chunk = await input.read()) {
      bytes.set(chunk, length)
      length += chunk.length
    }
    return bytes.subarray(0, length)
  }
  const decoder = decoderFor(input.encoding, restart, Infinity)
  const first = decoder.offset
  let text = ''
  for (let chunk = await input.read(); chunk; chunk = await input.read()) text += decoder.write(chunk, false)
  return cut(text + decoder.write(NO_BYTES, true), from - first, to - first)
}

/** All offsets that its methods take and give are the file's. */
export class Passage {
  private readonly backlog: FileBacklog
  private readonly start: ScanState
  /** By the settings that say what is reported. */
  private readonly found = new Map<string, TokenList>()
  /** The last answer of `modesAt`, since questions tend to come in order. */
  private reached?: ScanState = undefined

  /** Without `from` it starts with the file. With `isLast`, `to` is the end of the file. */
  constructor(
    private readonly settings: Settings,
    encoding: string,
    units: Units,
    private readonly from: Checkpoint | undefined,
    private readonly to: Checkpoint,
    isLast: boolean,
  ) {
    this.start = from ?? stateAt(0, settings)
    this.backlog = new FileBacklog(from, settings, encoding)
    this.backlog.add(units, isLast)
  }

  /** Whether it reads as it did when the index was made, as far as can be told. */
  get isAsIndexed(): boolean {
    const { from, to, backlog } = this
    return historyStart(from) + backlog.size === to.seen && this.tokens().length === to.tokens - (from?.tokens ?? 0)
  }

  /** Its tokens end by this offset. */
  get end(): number {
    return this.to.spanStart
  }

  /** All of them. */
  tokens(settings = this.settings): TokenList {
    const key = `${settings.firstKept} ${settings.kept}`
    const known = this.found.get(key)
    if (known) return known
    const scanner = new Scanner(settings, this.backlog).seek(this.start, this.backlog.isFinal ? Infinity : this.end)
    const isTooLong = scanner.run(MOST_TOKENS, true)
    const tokens = scanner.listOf(scanner.take())
    scanner.close()
    if (isTooLong) throw new RangeError(`A result can have at most ${MOST_TOKENS} tokens. Ask for fewer at a time.`)
    this.found.set(key, tokens)
    return tokens
  }

  text(from: number, to: number): string {
    const { base, begin, size, latin1 } = this.backlog
    const start = Math.min(Math.max(from - base, begin), size)
    return decode(this.backlog.read(start, Math.max(start, to - base)), latin1)
  }

  /** Where a line starts, counting on from a checkpoint before it. Infinity if it starts after this passage. */
  lineStart(line: number, near: Checkpoint | undefined): number {
    const { base, size } = this.backlog
    const { lines } = this.backlog.asSource().upTo(size)
    let start = near ? near.offset - base : 0
    for (let left = line - (near?.line ?? 1); left > 0 && start <= size; left--) start = lines.lineAfter(start)
    return start > size ? Infinity : base + start
  }

  /** The numbers of the first token that ends after `from`, and of the first that starts at or after `to`. */
  overlapping(from: number, to: number, settings?: Settings): [number, number] {
    const tokens = this.tokens(settings)
    const last = countWhere(tokens.length, (index) => tokens.start(index) < to)
    return [countWhere(last, (index) => tokens.end(index) <= from), last]
  }

  /** Some of its tokens, with the mode and the stack at the first token boundary from `end` on. `near` is before `end`. */
  cut(first: number, last: number, end: number, near: Checkpoint | undefined, settings?: Settings): Tokens {
    const { program } = this.settings
    const { source, spans } = this.tokens(settings)
    const { mode, stack } = this.modesAt(end, near)
    return new TokenList(
      program,
      source,
      someOf(spans, first, last),
      program.grammar.modes[mode],
      stack,
      this.backlog.base,
    )
  }

  private modesAt(offset: number, near: Checkpoint | undefined): Readonly<Modes> {
    const { settings, backlog, to } = this
    if ((backlog.isFinal && offset >= to.seen) || settings.program.isPlain.every(Boolean)) return to
    const end = Math.min(offset, this.end)
    let from = this.start
    for (const state of [near, this.reached])
      if (state && state.spanStart <= end && state.spanStart > from.spanStart) from = state
    const scanner = new Scanner(silent(settings), backlog).seek(from, end)
    scanner.run(Infinity)
    scanner.close()
    this.reached = scanner.state
    return scanner.state
  }
}
