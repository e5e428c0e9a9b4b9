// One pass of a lexer over a file or a part of it: decode, scan, and call the user.
//
// The bytes are scanned a slice at a time. A slice fills one window of the core, so its lines are counted while it is still
// there. They are not copied: the backlog is a view of the buffer that was read into, which reaches back to the pending
// token. Only a token that is pending at the end of a buffer is copied out.

import { STOP } from '../contract/lexer.js'
import type { Position, Tokens } from '../contract/tokens.js'
import { abortable } from '../runtime/scan/chunks.js'
import { Scanner } from '../runtime/scan/scanner.js'
import type { Settings } from '../runtime/scan/settings.js'
import { cut } from '../runtime/text/encoding.js'
import { HISTORY, WINDOW } from '../table/memory.js'
import { FileBacklog } from './backlog.js'
import { NO_BYTES } from './bytes.js'
import type { Checkpoint } from './checkpoints.js'
import { type Decoder, decoderFor } from './decoder.js'
import { type FileInput, readFile } from './input.js'
import { type BadBytes, Utf8Watcher } from './malformed.js'
import type { ByteStream, FileOptions, FileResult, FileSource } from './types.js'

const SLICE = WINDOW - 2 * HISTORY
/** The first slice of a buffer is copied, to join the pending token, so it is small. */
const FIRST_SLICE = 4096

export interface Listener extends Pick<FileOptions, 'signal' | 'onMalformed'> {
  onBatch(tokens: Tokens): unknown
  /** The most bytes between two pauses. */
  readonly step?: number
  /** At each pause, while the backlog still has the text before the pending token. */
  onSettled?(): void
  /** At each pause, once the backlog has let go of what it can. */
  onPause?(): void
}

export class Pass {
  readonly backlog: FileBacklog
  readonly scanner: Scanner
  readonly decoder: Decoder
  malformed: Position | undefined = undefined
  /** The offset in the file after the bytes that have been scanned. */
  byte: number
  /** Whether the callback has stopped the scan. */
  isStopped = false
  private readonly utf8?: Utf8Watcher

  /** With `from`, the bytes must start at its `byte`. No token is given from `stop` on. */
  constructor(
    settings: Settings,
    readonly encoding: string,
    private readonly listener: Listener,
    from?: Checkpoint,
    private readonly stop = Infinity,
  ) {
    const first = from?.spanStart ?? 0
    this.backlog = new FileBacklog(from, settings, encoding)
    this.scanner = new Scanner(settings, this.backlog, from)
    this.scanner.seek(this.scanner.state, stop)
    this.decoder = decoderFor(encoding, from, first)
    this.byte = from?.byte ?? 0
    this.utf8 = encoding === 'utf-8' ? new Utf8Watcher(first) : undefined
  }

  /** The offset after the units that have come. */
  get seen(): number {
    return this.backlog.base + this.backlog.size
  }

  get isOver(): boolean {
    return this.isStopped || this.scanner.state.spanStart >= this.stop
  }

  get result(): FileResult {
    const { scanner, encoding, malformed } = this
    return { ...scanner.settings.program.named(scanner.state), encoding, malformed }
  }

  /** The position of an offset that has come, at or after the pending token's start. */
  position(offset: number): Position {
    const at = offset - this.backlog.base
    return this.backlog
      .asSource()
      .upTo(at + 1)
      .position(at)
  }

  /** Scans a whole file. */
  async run(input: FileInput, isInOneGo: boolean): Promise<void> {
    if (isInOneGo) await this.finish(await input.read())
    else await this.feed(input).then(() => this.finish())
    if (!this.isStopped) input.finish()
  }

  /** Scans until the input ends, or the scan is over. */
  async feed(input: Pick<FileInput, 'read'>, isOver = (): boolean => this.isOver): Promise<void> {
    const { backlog, scanner, listener } = this
    const slice = Math.min(SLICE, listener.step ?? SLICE)
    for (let chunk = await input.read(); chunk; chunk = await input.read()) {
      for (let at = 0; at < chunk.length; ) {
        const bytes = chunk.subarray(at, at + (!at && backlog.size ? Math.min(slice, FIRST_SLICE) : slice))
        this.add(bytes, false, at)
        // Any `await` costs as much as lexing some lines.
        for (let answer = this.deliver(); answer; answer = this.deliver()) this.hear(await answer)
        if (this.isStopped) return
        listener.onSettled?.()
        scanner.forget()
        listener.onPause?.()
        if (isOver()) return
        at += bytes.length
      }
      backlog.giveBack()
    }
  }

  /** The file ends after `last`. */
  async finish(last = NO_BYTES): Promise<void> {
    if (this.isOver) return
    this.add(last, true, 0)
    for (let answer = this.deliver(); answer; answer = this.deliver()) this.hear(await answer)
  }

  /** `before` is how many bytes in front of these, in their buffer, are the text before them. */
  private add(bytes: Uint8Array, isLast: boolean, before: number): void {
    const { backlog, decoder } = this
    this.listener.signal?.throwIfAborted()
    // A decoder may have had to start before the text that is needed.
    const early = backlog.base - decoder.offset
    const units = decoder.write(bytes, isLast)
    this.byte += bytes.length
    backlog.add(early > 0 ? cut(units, early, units.length) : units, isLast, before)
    this.report(decoder.malformed)
  }

  /** Calls the user with each batch, until there are no more or the answer is a promise, which it returns. */
  private deliver(): unknown {
    const { scanner, listener } = this
    while (!this.isStopped) {
      let tokens: Tokens | undefined
      try {
        tokens = scanner.lend()
      } finally {
        this.report(this.utf8?.look(scanner))
      }
      if (!tokens) break
      const answer = listener.onBatch(tokens)
      if (typeof Object(answer).then === 'function') return abortable(answer, listener.signal)
      this.hear(answer)
    }
    return undefined
  }

  private hear(answer: unknown): void {
    this.isStopped = answer === STOP
    if (!this.isStopped) this.listener.signal?.throwIfAborted()
  }

  private report(found: BadBytes | undefined): void {
    if (!found || this.malformed || found.offset >= this.stop) return
    this.malformed = this.position(found.offset)
    this.listener.onMalformed?.({ ...this.malformed, ...found, encoding: this.encoding })
  }
}

export function scanWhole(
  settings: Settings,
  file: FileSource | ByteStream,
  listener: Listener,
  options: FileOptions,
): Promise<Pass> {
  return readFile(file, options, async (input) => {
    const pass = new Pass(settings, input.encoding, listener)
    await pass.run(input, input.isAll && options.maxPending === undefined).finally(() => pass.scanner.close())
    return pass
  })
}
