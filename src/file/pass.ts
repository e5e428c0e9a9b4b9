// One pass over a file or a part of it: read, choose the encoding, decode, scan, and call the user.

import { STOP } from '../contract/lexer.js'
import type { Position, Tokens } from '../contract/tokens.js'
import { abortable, type ChunkReader } from '../runtime/scan/chunks.js'
import { cut } from '../runtime/text/encoding.js'
import type { Program } from '../runtime/tokens/program.js'
import type { Checkpoint } from './checkpoints.js'
import { decoderFor } from './decode.js'
import { type BadBytes, type Decoder, joinBytes, NO_BYTES } from './decoder.js'
import { chooseEncoding, encodingName, mayStartMark } from './encodings.js'
import { historyStart, Lender, SLICE } from './lender.js'
import { Utf8Watcher } from './malformed.js'
import { changed, fileError } from './open.js'
import type { ByteStream, FileOptions, FileResult, FileSource } from './types.js'

/** A file up to this size is scanned in one go, which starts sooner: a scan that pauses needs the whole automaton. */
const SHORT = 16_000
/** How long a pipe has to show that it is short. After that its tokens are not held back. */
const PATIENCE_MS = 20
/** The first slice of a buffer is copied, to join the pending token, so it is small. */
const FIRST_SLICE = 4096

/** The part of a file between two checkpoints. Without one of them, it runs to that end of the file. */
export interface Stretch {
  readonly encoding: string
  readonly from?: Checkpoint
  readonly to?: Checkpoint
}

/** For an index. */
export interface Watcher {
  /** The most bytes between two pauses. */
  readonly step: number
  paused(decoder: Decoder, bytes: number): void
}

type Read = Promise<Uint8Array | undefined>

export async function readBytes(reader: ChunkReader): Read {
  const chunk = await reader.read()
  if (typeof chunk !== 'string') return chunk
  throw new TypeError('The stream must give bytes. For one of strings, use tokenizeStream.')
}

/** The start of a file: enough to choose its encoding, and all of it if it is short. `next` is a read under way. */
async function readHead(
  reader: ChunkReader,
  isLive: boolean,
): Promise<{ head: Uint8Array; isAll?: true; next?: Read }> {
  let head = NO_BYTES
  let timer: ReturnType<typeof setTimeout> | undefined
  let patience: Promise<null> | undefined
  try {
    while (head.length <= SHORT) {
      const next = readBytes(reader)
      if (isLive && !patience && !mayStartMark(head)) {
        patience = new Promise((resolve) => {
          timer = setTimeout(resolve, PATIENCE_MS, null)
        })
      }
      // A read that fails is left for later too, so that the tokens before it are delivered.
      const chunk = await (patience ? Promise.race([next, patience]) : next).catch(() => null)
      if (chunk === null) return { head, next }
      if (!chunk) return { head, isAll: true }
      head = !head.length && chunk.length > SHORT ? chunk : joinBytes(head, chunk)
    }
    return { head }
  } finally {
    clearTimeout(timer)
  }
}

export class Pass {
  readonly lender: Lender
  encoding = 'utf-8'
  malformed: Position | undefined = undefined
  /** The bytes that have been scanned, and those to expect. */
  bytes = 0
  total = Infinity
  /** Whether the callback has stopped the scan. */
  isStopped = false
  watcher?: Watcher = undefined
  private readonly given: string | undefined
  private decoder!: Decoder

  constructor(
    program: Program,
    private readonly file: FileSource | ByteStream,
    private readonly onBatch: (tokens: Tokens) => unknown,
    private readonly options: FileOptions,
    private readonly stretch?: Stretch,
  ) {
    const label = stretch?.encoding ?? options.encoding
    this.given = label === undefined ? undefined : encodingName(label)
    if (label !== undefined && !this.given) {
      throw new RangeError(`encoding must be a label that TextDecoder knows, such as 'windows-1252', not ${label}`)
    }
    const encoding = this.given === 'latin1' ? 'latin1' : undefined
    const to = stretch?.to && { ...stretch.to, misfit: () => changed(file, 'or the lexer is another') }
    this.lender = new Lender(program, { ...options, encoding }, stretch?.from, to)
  }

  get isOver(): boolean {
    return this.isStopped || this.lender.hasArrived
  }

  get result(): FileResult {
    const { scan, hasArrived } = this.lender
    const { program } = scan
    const to = hasArrived ? this.stretch?.to : undefined
    const mode = to ? program.grammar.modes[to.mode] : scan.mode
    return { mode, stack: program.stackNames((to ?? scan).stack), encoding: this.encoding, malformed: this.malformed }
  }

  /** Scans a whole file of `size` bytes. */
  async run(reader: ChunkReader, size: number): Promise<void> {
    this.total = size
    const { head, isAll, next } = await readHead(reader, size === Infinity)
    const { encoding, isGuess } = chooseEncoding(head, this.given)
    this.start(encoding, isGuess)
    if (isAll && !this.watcher && this.options.maxPending === undefined) return this.finish(head)
    await this.scan(head)
    if (!isAll) await this.feed(reader, next)
    await this.finish()
  }

  start(encoding: string, isGuess: boolean): void {
    if (encoding === 'utf-32')
      throw fileError(encoding, this.file, 'is in UTF-32, which spanlex does not read. Save it as UTF-8.')
    const from = this.stretch?.from
    this.encoding = encoding
    this.decoder = decoderFor(encoding, from, from?.spanStart)
    if (encoding === 'utf-8') this.lender.utf8 = new Utf8Watcher(from?.spanStart ?? 0, (found) => this.report(found))
    this.options.onEncoding?.(encoding, isGuess)
  }

  /** Scans what a reader has. `next` is a read under way. */
  async feed(reader: ChunkReader, next?: Read): Promise<void> {
    for (let waiting = next; !this.isOver; waiting = undefined) {
      const chunk = await (waiting ?? readBytes(reader))
      if (!chunk) return
      await this.scan(chunk)
    }
  }

  /** The file ends after `last`. */
  async finish(last = NO_BYTES): Promise<void> {
    if (!this.isOver) await this.drive(this.step(last, 0, true))
    if (!this.isStopped) this.options.onProgress?.(...this.lastProgress)
  }

  /** A file may have grown or shrunk since it was opened. */
  private get lastProgress(): [done: number, total: number] {
    const { bytes, total } = this
    return this.stretch ? [total, total] : [bytes, total === Infinity ? total : bytes]
  }

  private async scan(chunk: Uint8Array): Promise<void> {
    await this.drive(this.slices(chunk))
    if (this.isOver) return
    this.lender.giveBack()
    if (this.bytes < this.total) this.options.onProgress?.(this.bytes, this.total)
  }

  /** Calls the user with each batch. It waits only for a promise, since any `await` costs as much as lexing some lines. */
  private async drive(batches: Iterable<Tokens>): Promise<void> {
    const { onBatch } = this
    const { signal } = this.options
    for (const tokens of batches) {
      let answer = onBatch(tokens)
      if (typeof Object(answer).then === 'function') answer = await abortable(answer, signal)
      this.isStopped = answer === STOP
      if (this.isStopped) return
      signal?.throwIfAborted()
    }
  }

  private *slices(chunk: Uint8Array): Generator<Tokens, void> {
    const { lender, watcher } = this
    const slice = Math.min(SLICE, watcher?.step ?? SLICE)
    for (let at = 0; at < chunk.length && !lender.hasArrived; ) {
      const isJoined = !at && lender.scan.backlog.length > 0
      const bytes = chunk.subarray(at, at + (isJoined ? Math.min(slice, FIRST_SLICE) : slice))
      yield* this.step(bytes, at, false)
      watcher?.paused(this.decoder, this.bytes)
      at += bytes.length
    }
  }

  /** `before` is how many bytes in front of these, in their buffer, are the text before them. */
  private step(bytes: Uint8Array, before: number, isLast: boolean): Iterable<Tokens> {
    const { lender, stretch, decoder } = this
    this.options.signal?.throwIfAborted()
    // A decoder may have had to start before the text that is needed.
    const early = (stretch?.from ? historyStart(stretch.from) : 0) - decoder.offset
    const units = decoder.write(bytes, isLast)
    this.bytes += bytes.length
    lender.add(early > 0 ? cut(units, early, units.length) : units, before)
    if (decoder.malformed) this.report(decoder.malformed)
    return lender.batches(isLast)
  }

  private report(found: BadBytes): void {
    if (this.malformed || found.offset >= (this.stretch?.to?.spanStart ?? Infinity)) return
    this.malformed = this.lender.position(found.offset)
    this.options.onMalformed?.({ ...this.malformed, ...found, encoding: this.encoding })
  }
}
