// Lets an Interner know a text that it has met, without reading it. The kernel takes a run as `readNumbers` does.

import {
  RUN_ENDS,
  RUN_STARTS,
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
const TEXTS = TICKETS + TICKET_HEAD
/** The halves of the entries lie apart, so that short texts use every line of the processor's cache. */
const HALF = TICKET_BYTES >> 1
const LONG_TEXTS = TEXTS + (HALF << TICKET_BITS) - HALF

/** Sixteen bytes, with zeros after the first `count`. `places` counts from 0 to 15. */
function padded(address: i32, count: i32, places: v128): v128 {
  return v128.and(v128.load(address), i8x16.gt_s(i8x16.splat(<i8>count), places))
}

function mix(hash: i64, block: v128): i64 {
  return (rotl<i64>((hash + i64x2.extract_lane(block, 0)) * MIXER, 32) + i64x2.extract_lane(block, 1)) * MIXER
}

/**
 * Gives each short span a ticket, and a long one NaN. Spans with one ticket have one text, in this run and in any
 * other. A ticket is a slot of a cache of recent texts, plus the slot's serial, which grows by the number of slots when
 * another text takes it. So texts that collide only get new tickets more often.
 */
export function giveTicketsInBulk(count: i32, textFrom: i32, textTo: i32, encoding: i32, bytes: i32, halves: i32): i32 {
  const shift = i32(encoding === UTF16)
  const units = (shift ? halves : bytes) - (textFrom << shift)
  const first = opaque(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
  for (let at = 0; at < 4 * count; at += 4) {
    const start = load<i32>(at, RUN_STARTS)
    const end = load<i32>(at, RUN_ENDS)
    const length = (end - start) << shift
    let ticket: f64 = NaN
    if ((start | end) >= 0 && <u32>length <= <u32>TICKET_TEXT) {
      if (((start - textFrom) | (textTo - end)) < 0) return at >> 2
      const address = units + (start << shift)
      const front = inline.always(padded(address, length, first))
      const back = inline.always(padded(address + 16, length - 16, first))
      let hash = inline.always(mix(0, i32x4.add(front, back)))
      for (let done = 32; done < length; done += 16)
        hash = inline.always(mix(hash, inline.always(padded(address + done, length - done, first))))
      const slot = <i32>(hash >>> (64 - TICKET_BITS))
      const entry = slot * HALF
      // The 1 tells an empty text from an entry that was never used.
      const size = ((length + 1) << 8) | encoding
      let unlike = v128.or(v128.xor(front, v128.load(entry, TEXTS)), v128.xor(back, v128.load(entry, TEXTS + 16)))
      for (let done = 32; done < length; done += 16) {
        const block = inline.always(padded(address + done, length - done, first))
        unlike = v128.or(unlike, v128.xor(block, v128.load(entry + done, LONG_TEXTS)))
        v128.store(entry + done, block, LONG_TEXTS)
      }
      ticket = load<f64>(entry, TICKETS)
      if (v128.any_true(unlike) || load<i32>(entry, TICKETS + TICKET_SIZE) !== size) {
        ticket = max(ticket, <f64>slot) + <f64>(1 << TICKET_BITS)
        store<f64>(entry, ticket, TICKETS)
        store<i32>(entry, size, TICKETS + TICKET_SIZE)
        v128.store(entry, front, TEXTS)
        v128.store(entry, back, TEXTS + 16)
      }
    }
    store<f64>(at << 1, ticket, RUN_VALUES)
  }
  return count
}
