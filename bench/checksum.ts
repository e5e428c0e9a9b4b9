import type { Tokens } from 'spanlex'

/** Is told of each token that goes into a checksum. */
export type OnToken = (kind: number, start: number, end: number) => void

/** An order-sensitive hash of kinds, starts and ends. peers/native/driver.c computes the same one. */
export class Checksum {
  #count = 0
  #hash = 0

  constructor(private readonly onToken?: OnToken) {}

  add(kind: number, start: number, end: number): void {
    this.onToken?.(kind, start, end)
    this.#count++
    this.#mix(kind)
    this.#mix(start)
    this.#mix(end)
  }

  addAll(tokens: Tokens): void {
    for (let i = 0; i < tokens.length; i++) this.add(tokens.kind(i), tokens.start(i), tokens.end(i))
  }

  toString(): string {
    return `${this.#count} tokens, hash ${this.#hash >>> 0}`
  }

  #mix(word: number): void {
    const product = Math.imul(this.#hash ^ word, 0x9e3779b1)
    this.#hash = product ^ (product >>> 15)
  }
}

/** Stands for the kind of a piece that `more` puts at the front of the next token. */
export const MORE = 0xffff

/**
 * For peers that report unmatched text a character at a time, and each piece of a token that is built by `more`: joins
 * them as spanlex does. Pieces that no token touches ended in a skipped one.
 */
export class JoiningChecksum extends Checksum {
  #run: { start: number; end: number } | undefined
  #front: { start: number; end: number } | undefined

  constructor(
    private readonly errorKind: number,
    onToken?: OnToken,
  ) {
    super(onToken)
  }

  override add(kind: number, pieceStart: number, end: number): void {
    const start = this.#front?.end === pieceStart ? this.#front.start : pieceStart
    this.#front = kind === MORE ? { start, end } : undefined
    if (kind === MORE) return
    if (kind === this.errorKind && this.#run?.end === start) {
      this.#run.end = end
      return
    }
    this.#endRun()
    if (kind === this.errorKind) this.#run = { start, end }
    else super.add(kind, start, end)
  }

  /** Call at the end of each input, with the kind of the `atEnd` token of the mode there. */
  endInput(endKind: number | null, length: number): void {
    this.#endRun()
    this.#front = undefined
    if (endKind !== null) super.add(endKind, length, length)
  }

  #endRun(): void {
    if (this.#run) super.add(this.errorKind, this.#run.start, this.#run.end)
    this.#run = undefined
  }
}
