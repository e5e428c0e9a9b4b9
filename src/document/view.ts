import type { Text } from '../runtime/text/encoding.js'
import type { Pieces } from './pieces.js'

/** The part of a document from `origin` on, as a scan reads it. It notes how far the scan has read. */
export class View implements Text {
  furthest = 0

  /** A scan that is not final pauses at `length`, and goes on once that is raised. */
  constructor(
    private readonly pieces: Pieces,
    readonly origin: number,
    public length: number,
  ) {}

  read(from: number, to: number): string {
    this.furthest = Math.max(this.furthest, to)
    return this.pieces.slice(this.origin + from, this.origin + to)
  }
}
