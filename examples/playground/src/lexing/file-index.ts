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
  /** By kind of the tracer's lexer. */
  private readonly matches: Int32Array
  private readonly ops: Uint8Array

  constructor(
    readonly tracer: Tracer,
    readonly file: Blob,
    private readonly step = STEP,
  ) {
    this.counts = new Float64Array(tracer.types.length)
    this.matches = new Int32Array(tracer.effects.length)
    this.ops = Uint8Array.from(tracer.effects, ({ pops, next, push }) => Number(pops > 0 || next >= 0 || push >= 0))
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
    const read = (from: number): Promise<ArrayBuffer> => file.slice(from, from + READ).arrayBuffer()
    let ahead = read(0)
    while (this.seen < file.size) {
      const bytes = new Uint8Array(await ahead)
      ahead = read(this.seen + bytes.length)
      // A cancelled scan never awaits it.
      ahead.catch(() => {})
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
      if (error.code === 'utf-16') throw new Error('This file is in UTF-16. Save it as UTF-8 to scan it.')
      if (error.tokens) this.count(error.tokens)
      // The rest of the message names a mode of the tracer, not of the spec.
      throw new Error(`${error.message.replace(/, in mode [^]*/, '')}.`)
    }
  }

  private count(batch: Tokens): void {
    const { effects } = this.tracer
    let first = 0
    while (first < batch.length && (first ? effects[batch.kind(first - 1)].more : this.isInToken)) first++
    if (first > 0) this.tally(batch, 0, first)
    if (first === batch.length) return
    this.mark(batch, first)
    this.tally(batch, first, batch.length)
  }

  /** The loop runs for every match in the file, so all that can wait is done after it. */
  private tally(batch: Tokens, from: number, to: number): void {
    const { state, matches, ops } = this
    const { effects } = this.tracer
    for (let i = from; i < to; i++) {
      const kind = batch.kind(i)
      matches[kind]++
      if (ops[kind]) applyEffect(state, effects[kind])
    }
    effects.forEach(({ kind, skip, more }, i) => {
      if (skip || more) return
      this.counts[kind] += matches[i]
      this.tokens += matches[i]
    })
    matches.fill(0)
    this.isInToken = effects[batch.kind(to - 1)].more
  }

  private mark(batch: Tokens, index: number): void {
    const { state, tokens, errors, seen, kept } = this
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
