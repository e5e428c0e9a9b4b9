// Lets an Interner know a text that it has met, without reading it. The kernel takes a run as `readNumbers` does.

import {
  RUN_ENDS,
  RUN_STARTS,
  RUN_TEXT,
  RUN_VALUES,
  TICKET_BITS,
  TICKET_BYTES,
  TICKET_HEAD,
  TICKET_SIZE,
  TICKET_TEXT,
  TICKETS,
} from '../src/table/memory'
import { UTF16 } from '../src/table/protocol'
import { opaque } from './words'

const MIXER: i64 = ((<i64>0x2545f491) << 32) | 0x4f6cdd1d
/** The text whose ticket is being looked for. */
const PADDED = RUN_TEXT - 192

/**
 * Gives each short span a ticket, and a long one NaN. Spans with one ticket have one text, in this run and in any
 * other. A ticket is a slot of a cache of recent texts, plus the slot's serial, which grows by the number of slots when
 * another text takes it. So texts that collide only get new tickets more often.
 */
export function giveTicketsInBulk(count: i32, textFrom: i32, textTo: i32, encoding: i32, bytes: i32, halves: i32): i32 {
  const shift = i32(encoding === UTF16)
  const units = (shift ? halves : bytes) - (textFrom << shift)
  const first = opaque(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
  const second = opaque(i8x16.add(first, i8x16.splat(16)))
  for (let at = 0; at < 4 * count; at += 4) {
    const start = load<i32>(at, RUN_STARTS)
    const end = load<i32>(at, RUN_ENDS)
    const length = (end - start) << shift
    let ticket: f64 = NaN
    if ((start | end) >= 0 && <u32>length <= <u32>TICKET_TEXT) {
      if (((start - textFrom) | (textTo - end)) < 0) return at >> 2
      const address = units + (start << shift)
      let hash: i64 = 0
      let done = 0
      do {
        const lengths = i8x16.splat(<i8>(length - done))
        const a = v128.and(v128.load(address + done), i8x16.gt_s(lengths, first))
        const b = v128.and(v128.load(address + done, 16), i8x16.gt_s(lengths, second))
        v128.store(done, a, PADDED)
        v128.store(done, b, PADDED + 16)
        const mixed = i32x4.add(a, b)
        hash = (rotl<i64>((hash + i64x2.extract_lane(mixed, 0)) * MIXER, 32) + i64x2.extract_lane(mixed, 1)) * MIXER
        done += 32
      } while (done < length)
      const slot = <i32>(hash >>> (64 - TICKET_BITS))
      const entry = slot * TICKET_BYTES
      // The 1 tells an empty text from an entry that was never used.
      const size = ((length + 1) << 8) | encoding
      let unlike = load<i32>(entry, TICKETS + TICKET_SIZE) ^ size
      do {
        done -= 32
        const a = v128.load(done, PADDED)
        const b = v128.load(done, PADDED + 16)
        const oldA = v128.load(entry + done, TICKETS + TICKET_HEAD)
        const oldB = v128.load(entry + done, TICKETS + TICKET_HEAD + 16)
        unlike |= i32(v128.any_true(v128.or(v128.xor(a, oldA), v128.xor(b, oldB))))
        v128.store(entry + done, a, TICKETS + TICKET_HEAD)
        v128.store(entry + done, b, TICKETS + TICKET_HEAD + 16)
      } while (done)
      ticket = load<f64>(entry, TICKETS)
      if (unlike) {
        ticket = max(ticket, <f64>slot) + <f64>(1 << TICKET_BITS)
        store<f64>(entry, ticket, TICKETS)
        store<i32>(entry, size, TICKETS + TICKET_SIZE)
      }
    }
    store<f64>(at << 1, ticket, RUN_VALUES)
  }
  return count
}
