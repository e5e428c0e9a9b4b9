// A file's text, as a scan reads it. Its batches are only lent, so it can be a view of the buffer that was read into.

import type { Settings } from '../runtime/scan/settings.js'
import { Backlog, join, movedAnchor } from '../runtime/text/backlog.js'
import type { Units } from '../runtime/text/encoding.js'
import { type Anchor, Source } from '../runtime/text/source.js'
import { HISTORY } from '../table/memory.js'
import { UnplacedSource } from './unplaced.js'

const NO_RULER = { measure: (_: Anchor, offset: number): Anchor => ({ offset, line: 0, col: 0 }) }

/** The first unit that a scan needs in order to go on from an anchor. */
export function historyStart(anchor: Anchor | undefined): number {
  return Math.max(0, (anchor?.offset ?? 0) - HISTORY)
}

export class FileBacklog extends Backlog {
  private isBorrowed = false
  private before = -1

  /** It starts at the anchor's `historyStart`, or with the file. An anchor at line 0 means that no lines are counted. */
  constructor(from: Anchor | undefined, { keepBom }: Settings, encoding: string) {
    super(encoding === 'latin1', keepBom)
    this.base = historyStart(from)
    this.isMarkKnown = this.base > 0
    if (from) this.anchor = this.ahead = movedAnchor(from, -this.base)
    this.SourceType = from?.line === 0 ? UnplacedSource : Source
  }

  /**
   * `before` is how many bytes in front of the chunk, in its buffer, are the text before it. `giveBack` must come before
   * that buffer is overwritten.
   */
  override add(chunk: Units, isLast: boolean, before = 0): void {
    this.before = before
    super.add(chunk, isLast)
    // A token's end position depends on what follows a CR.
    if (!isLast && this.length && this.isAfterReturn(this.size)) this.length--
  }

  giveBack(): void {
    if (this.isBorrowed) this.reset(join([this.read(0, this.size)]))
    this.isBorrowed = false
  }

  override forget(spanStart: number, history: number, ruler: typeof NO_RULER): number {
    return super.forget(spanStart, history, this.SourceType === Source ? ruler : NO_RULER)
  }

  /** Takes a stretch out of the pending token. The text after it keeps its offsets in the whole input, and its positions. */
  remove(from: number, to: number): void {
    this.anchor = this.ahead = { offset: from, ...this.asSource().position(to) }
    this.reset(join([this.read(0, from), this.read(to, this.size)]))
    this.length -= to - from
    this.base += to - from
  }

  protected override append(chunk: Units): void {
    const { size } = this
    if (typeof chunk === 'string' || size > this.before) super.append(chunk)
    else {
      this.reset(new Uint8Array(chunk.buffer, chunk.byteOffset - size, size + chunk.length))
      this.isBorrowed = true
    }
  }
}
