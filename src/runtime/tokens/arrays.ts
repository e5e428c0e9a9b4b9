// Tokens as the three typed arrays that a user reads: kinds where a page has actions, and offsets that count from the
// start of the stream. They are always copies, so nothing that is done to them can reach the core or another result.
// The batches of a scan take turns with one set of buffers.

import type { TokenArrays } from '../../contract/tokens.js'
import { MOST_LISTED } from '../../table/memory.js'
import { lookedUp, shifted } from '../core/reading.js'
import { actionAt, endAt, startAt } from './packing.js'
import { FEW, type Page } from './pages.js'

/** Buffers that no batch is using. */
let spare: ArrayBufferLike[] = []

/** `isWide` is for offsets past 2^32. */
export function newArrays(length: number, isWide: boolean): TokenArrays {
  const Offsets = isWide ? Float64Array : Uint32Array
  return { kinds: new Uint16Array(length), starts: new Offsets(length), ends: new Offsets(length) }
}

/** Arrays that must be given back to `returnArrays`. */
export function borrowArrays(length: number, isWide: boolean): TokenArrays {
  const Offsets = isWide ? Float64Array : Uint32Array
  // A buffer that a user has transferred away is empty.
  const take = (width: number): ArrayBuffer => {
    const buffer = spare.pop() as ArrayBuffer | undefined
    return buffer && buffer.byteLength > width * length ? buffer : new ArrayBuffer(2 * width * length + 256)
  }
  return {
    kinds: new Uint16Array(take(2), 0, length),
    starts: new Offsets(take(Offsets.BYTES_PER_ELEMENT), 0, length),
    ends: new Offsets(take(Offsets.BYTES_PER_ELEMENT), 0, length),
  }
}

export function returnArrays({ kinds, starts, ends }: TokenArrays): void {
  spare = [ends.buffer, starts.buffer, kinds.buffer]
}

/** Copies `count` tokens from place `from` of a page to index `to` of the arrays. */
export function fillArrays(
  { kinds, starts, ends }: TokenArrays,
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
