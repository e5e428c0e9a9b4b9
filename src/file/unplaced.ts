// The text of a part whose lines are not counted.

import type { Token } from '../contract/tokens.js'
import { Backlog } from '../runtime/text/backlog.js'
import { type Anchor, Source } from '../runtime/text/source.js'

export function refuseLines(): never {
  throw new Error('This part has no lines or columns, since mapParts was given positions: false')
}

const NO_PLACE = { line: { get: refuseLines }, col: { get: refuseLines } }
const NO_RULER = { measure: (_: Anchor, offset: number): Anchor => ({ offset, line: 0, col: 0 }) }

class UnplacedSource extends Source {
  override seek(): never {
    return refuseLines()
  }

  override token(type: string, start: number, end: number, base: number): Token {
    const text = this.slice(start, end)
    return Object.assign(Object.create(PROTOTYPE), { type, text, value: text, start: base + start, end: base + end })
  }
}

const PROTOTYPE: object = Object.defineProperties({}, NO_PLACE)

export class UnplacedBacklog extends Backlog {
  protected override SourceType: typeof Source = UnplacedSource

  override forget(spanStart: number, history: number): number {
    return super.forget(spanStart, history, NO_RULER)
  }
}
