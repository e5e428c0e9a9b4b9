// The typed arrays that a user reads. They are always copies, so nothing that is done to them can reach the core or
// another result. The batches of a scan take turns with one set of buffers.

import type { TokenArrays } from '../../contract/tokens.js'
import { MOST_LISTED } from '../../table/memory.js'
import { lookedUp, shifted } from '../core/reading.js'
import { actionAt, endAt, startAt } from './packing.js'
import { FEW, type Page } from './pages.js'

/** Buffers that no batch is using, the next to be taken last. */
let spare: ArrayBuffer[] = []
const MOST_SPARE = 256

export interface ArrayType<A> {
  readonly BYTES_PER_ELEMENT: number
  new (buffer: ArrayBuffer, offset: number, length: number): A
}

/** The arrays of one result. Those of a batch that `isLent` are not zeroed, and go to another when it ends. */
export class Loan {
  hasEnded = false
  private readonly taken: ArrayBuffer[] = []

  constructor(private readonly isLent: boolean) {}

  take<A>(Type: ArrayType<A>, length: number): A {
    this.check()
    const size = Type.BYTES_PER_ELEMENT * length
    if (!this.isLent) return new Type(new ArrayBuffer(size), 0, length)
    let buffer = spare.pop()
    // A buffer that a user has transferred away is empty.
    if (!buffer || buffer.byteLength <= size) buffer = new ArrayBuffer(2 * size + 256)
    this.taken.push(buffer)
    return new Type(buffer, 0, length)
  }

  check(): void {
    if (this.hasEnded)
      throw new Error('A batch can be read only during its callback. Keep [...tokens] or tokens.toArrays() instead.')
  }

  end(): void {
    this.hasEnded = true
    spare = spare.concat(this.taken.splice(0).reverse()).slice(-MOST_SPARE)
  }
}

/** `TokenArrays`, or the same with offsets in a source. */
export interface SpanArrays<A = TokenArrays['starts'] | Int32Array> {
  readonly kinds: Uint16Array
  readonly starts: A
  readonly ends: A
}

/** Copies `count` tokens from place `from` of a page to index `to` of the arrays. */
export function fillArrays(
  { kinds, starts, ends }: SpanArrays,
  to: number,
  page: Page,
  from: number,
  count: number,
  kindOf: readonly number[],
  base: number,
): void {
  if (page.words || count < FEW || count > MOST_LISTED || starts instanceof Float64Array) {
    for (let i = 0; i < count; i++) {
      kinds[to + i] = kindOf[actionAt(page, from + i)]
      starts[to + i] = base + startAt(page, from + i)
      ends[to + i] = base + endAt(page, from + i)
    }
    return
  }
  kinds.set(lookedUp(page.actions.subarray(from, from + count), kindOf), to)
  starts.set(shifted(page.starts.subarray(from, from + count), base), to)
  ends.set(shifted(page.ends.subarray(from, from + count), base), to)
}
