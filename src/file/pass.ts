// One pass over a file or a part of it: read, choose the encoding, decode, scan, and call the user.

import { STOP } from '../contract/lexer.js'
import type { Position, Tokens } from '../contract/tokens.js'
import { abortable, type ChunkReader } from '../runtime/scan/chunks.js'
import { cut, type Units } from '../runtime/text/encoding.js'
import type { Program } from '../runtime/tokens/program.js'
import type { Checkpoint } from './checkpoints.js'
import { type Decoder, decoderFor, joinBytes, NO_BYTES } from './decode.js'
import { chooseEncoding, encodingName, mayStartMark } from './encodings.js'
import { historyStart, Lender, SLICE } from './lender.js'
import { fileError } from './open.js'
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
  readonly to?: Pick<Checkpoint, 'spanStart' | 'seen'>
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
      const chunk = await (patience ? Promise.race([next, patience]) : next)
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
  /** The bytes that have been scanned. */
  bytes = 0
  private readonly given: string | undefined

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
    this.lender = new Lender(program, { ...options, encoding }, stretch?.from)
  }

  get result(): FileResult {
    const { mode, stack, program } = this.lender.scan
    const { encoding, malformed } = this
    return { mode, stack: program.stackNames(stack), encoding, malformed }
  }

  /** `total` is the number of bytes to expect. Returns false if the callback stopped the scan. */
  async run(reader: ChunkReader, total: number, watcher?: Watcher): Promise<boolean> {
    const { lender, options, stretch } = this
    const { head, isAll, next } = await readHead(reader, total === Infinity)
    const decoder = this.start(head)
    const ends = !stretch?.to
    const isOneGo = isAll && !watcher && options.maxPending === undefined
    const slice = Math.min(SLICE, watcher?.step ?? SLICE)
    let chunk = isOneGo ? undefined : head
    for (let waiting = next; chunk; waiting = undefined) {
      for (let at = 0; at < chunk.length; ) {
        const isJoined = !at && lender.scan.backlog.length > 0
        const bytes = chunk.subarray(at, at + (isJoined ? Math.min(slice, FIRST_SLICE) : slice))
        this.add(decoder, bytes, at, false)
        if (!(await this.deliver(false))) return false
        watcher?.paused(decoder, this.bytes)
        at += bytes.length
      }
      lender.giveBack()
      if (this.bytes < total) options.onProgress?.(this.bytes, total)
      chunk = isAll ? undefined : await (waiting ?? readBytes(reader))
    }
    this.add(decoder, isOneGo ? head : NO_BYTES, 0, true)
    if (!(await this.deliver(ends))) return false
    options.onProgress?.(this.bytes, total === Infinity ? total : this.bytes)
    return true
  }

  private start(head: Uint8Array): Decoder {
    const { stretch } = this
    const { encoding, isGuess } = stretch
      ? { encoding: stretch.encoding, isGuess: false }
      : chooseEncoding(head, this.given)
    if (encoding === 'utf-32')
      throw fileError(encoding, this.file, 'is in UTF-32, which spanlex does not read. Save it as UTF-8.')
    this.encoding = encoding
    this.options.onEncoding?.(encoding, isGuess)
    return decoderFor(encoding, stretch?.from, stretch?.from?.spanStart)
  }

  private add(decoder: Decoder, bytes: Uint8Array, before: number, isLast: boolean): void {
    const { lender, stretch } = this
    const { offset } = decoder
    let units: Units = decoder.write(bytes, isLast)
    this.bytes += bytes.length
    if (stretch) {
      const first = stretch.from ? historyStart(stretch.from) : 0
      units = cut(units, Math.max(0, first - offset), Math.max(0, (stretch.to?.seen ?? Infinity) - offset))
    }
    lender.add(units, before)
    const found = decoder.malformed
    if (!found || this.malformed || found.offset >= (stretch?.to?.spanStart ?? Infinity)) return
    this.malformed = lender.position(found.offset)
    this.options.onMalformed?.({ ...this.malformed, ...found, encoding: this.encoding })
  }

  private async deliver(final: boolean): Promise<boolean> {
    const { onBatch } = this
    const { signal } = this.options
    signal?.throwIfAborted()
    for (const tokens of this.lender.batches(final)) {
      let answer = onBatch(tokens)
      if (typeof Object(answer).then === 'function') answer = await abortable(answer, signal)
      if (answer === STOP) return false
      signal?.throwIfAborted()
    }
    return true
  }
}
