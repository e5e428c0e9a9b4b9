import type { Tokens } from 'spanlex'

/** An order-sensitive hash of kinds, starts and ends. peers/native/driver.c computes the same one. */
export class Checksum {
  #count = 0
  #hash = 0

  add(kind: number, start: number, end: number): void {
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

/** For peers that report unmatched text a character at a time: joins each run into one token, as spanlex does. */
export class JoiningChecksum extends Checksum {
  #run: { start: number; end: number } | undefined

  constructor(private readonly errorKind: number) {
    super()
  }

  override add(kind: number, start: number, end: number): void {
    if (kind === this.errorKind && this.#run?.end === start) {
      this.#run.end = end
      return
    }
    this.endRun()
    if (kind === this.errorKind) this.#run = { start, end }
    else super.add(kind, start, end)
  }

  /** Call at the end of each input. */
  endRun(): void {
    if (this.#run) super.add(this.errorKind, this.#run.start, this.#run.end)
    this.#run = undefined
  }

  override toString(): string {
    this.endRun()
    return super.toString()
  }
}
