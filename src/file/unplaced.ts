// The text of a part whose lines are not counted.

import type { Token } from '../contract/tokens.js'
import { Source } from '../runtime/text/source.js'

export function refuseLines(): never {
  throw new Error('This part has no lines or columns, since mapParts was given positions: false')
}

const PROTOTYPE: object = Object.defineProperties({}, { line: { get: refuseLines }, col: { get: refuseLines } })

export class UnplacedSource extends Source {
  override seek(): never {
    return refuseLines()
  }

  override token(type: string, start: number, end: number, base: number): Token {
    const text = this.slice(start, end)
    return Object.assign(Object.create(PROTOTYPE), { type, text, value: text, start: base + start, end: base + end })
  }
}
