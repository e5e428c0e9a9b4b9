// One pass over a file of any size. It counts tokens and leaves a checkpoint every 64 KB, from which file-rows.ts can
// read any part again. No token and no text is kept.

import { LexError, type Position, type Tokens } from 'spanlex'
import { applyEffect, type ModeState, type Saved, type Tracer } from './tracer.js'

const READ = 4 << 20
const STEP = 64 << 10
/** With MAX_SAVED, this bounds memory whatever the file holds. */
const MAX_TOKEN = 32 << 20
/** The stack entries that all checkpoints together may keep alive. */
const MAX_SAVED = 2 << 20

/** A place between two tokens. */
export interface Checkpoint extends ModeState, Position {
  offset: number
  /** How many came before. */
  tokens: number
  errors: number
  /** How much of the file the stream had seen. What follows cannot change the tokens before this place. */
  seen: number
}

export class FileIndex {
  readonly checkpoints: Checkpoint[] = []
  /** Reported tokens by kind. */
  readonly counts: Float64Array
  readonly state: ModeState
  tokens = 0
  seen = 0
  /** Whether the last match was of a `more` rule. */
  private isInToken = false
  private readonly kept = new Set<Saved>()

  constructor(
    readonly tracer: Tracer,
    readonly file: Blob,
    private readonly step = STEP,
  ) {
    this.counts = new Float64Array(tracer.types.length)
    this.state = { mode: tracer.start, saved: undefined }
  }

  get errors(): number {
    return this.counts[this.counts.length - 1]
  }

  /** Pauses after each read. The index can be used at any pause, and after an error. */
  async *build(): AsyncGenerator<void> {
    const { file, step, tracer } = this
    if (tracer.hostRule !== undefined) {
      throw new Error(`Rule "${tracer.hostRule}" has a host pattern, which needs the whole input and cannot stream.`)
    }
    const stream = tracer.lexer.stream({ unmatched: 'token' })
    const read = (): Promise<ArrayBuffer> => file.slice(this.seen, this.seen + READ).arrayBuffer()
    while (this.seen < file.size) {
      const bytes = new Uint8Array(await read())
      if (!bytes.length) throw new Error('The file has become shorter.')
      for (let at = 0; at < bytes.length; at += step) {
        const chunk = bytes.subarray(at, at + step)
        this.seen += chunk.length
        this.take(() => stream.write(chunk))
        this.checkLimits()
      }
      yield
    }
    this.take(() => stream.end())
    if (!this.isInToken) return
    this.counts[this.counts.length - 1]++
    this.tokens++
  }

  private take(write: () => Tokens): void {
    try {
      this.count(write())
    } catch (error) {
      if (!(error instanceof LexError)) throw error
      if (error.tokens) this.count(error.tokens)
      // The rest of the message names a mode of the tracer, not of the spec.
      throw new Error(`${error.message.replace(/, in mode [^]*/, '')}.`)
    }
  }

  private count(batch: Tokens): void {
    const { counts, state } = this
    const { effects } = this.tracer
    let { isInToken, tokens } = this
    let isDue = true
    for (let i = 0; i < batch.length; i++) {
      if (isDue && !isInToken) {
        this.mark(batch, i, tokens)
        isDue = false
      }
      const effect = effects[batch.kind(i)]
      if (effect.op) applyEffect(state, effect)
      isInToken = effect.more
      if (isInToken || effect.skip) continue
      counts[effect.kind]++
      tokens++
    }
    this.isInToken = isInToken
    this.tokens = tokens
  }

  private mark(batch: Tokens, index: number, tokens: number): void {
    const { state, errors, seen, kept } = this
    this.checkpoints.push({ ...state, ...batch.position(index), offset: batch.start(index), tokens, errors, seen })
    for (let entry = state.saved; entry && !kept.has(entry); entry = entry.below) kept.add(entry)
  }

  private checkLimits(): void {
    const { offset, line } = this.checkpoints.at(-1) ?? { offset: 0, line: 1 }
    if (this.kept.size > MAX_SAVED) throw new Error(`Modes nest too deeply to index, by line ${line}.`)
    if (this.seen - offset > MAX_TOKEN) {
      throw new Error(`A token is still open after ${MAX_TOKEN >> 20} MiB. It follows the last one listed.`)
    }
  }
}
