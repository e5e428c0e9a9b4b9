// The stretch of a source that the kernels which read tokens work on. Positions are offsets in that source.
//
// There is a byte for each unit. UTF-16 is kept beside it, and its bytes say only whether a unit is ASCII.

import { LATIN1, UTF16 } from '../src/table/protocol'
import { opaque } from './words'

export let textFrom = 0
export let textTo = 0
/** UTF-16 that fits in bytes counts as Latin-1. */
export let textEncoding = 0
/** The addresses that position 0 would have. */
export let textBytes = 0
export let textHalves = 0

/** The wrapper has put bytes at `address`, or UTF-16 at `wideAddress`. Returns `textEncoding`. */
export function openText(from: i32, to: i32, encoding: i32, address: i32, wideAddress: i32): i32 {
  const size = to - from
  if (encoding === UTF16) {
    const most = opaque(i16x8.splat(0xff))
    let seen = i8x16.splat(0)
    v128.store(wideAddress + 2 * size, seen)
    v128.store(wideAddress + 2 * size, seen, 16)
    for (let at = 0; at < size; at += 16) {
      const front = v128.load(wideAddress + 2 * at)
      const back = v128.load(wideAddress + 2 * at, 16)
      seen = v128.or(seen, v128.or(front, back))
      v128.store(address + at, i8x16.narrow_i16x8_u(i16x8.min_u(front, most), i16x8.min_u(back, most)))
    }
    if (!v128.any_true(i16x8.shr_u(seen, 8))) encoding = LATIN1
  }
  // ASCII ends a cut sequence.
  store<u8>(address + size, 0)
  store<u16>(address - 2, 0)
  textFrom = from
  textTo = to
  textEncoding = encoding
  textBytes = address - from
  textHalves = wideAddress - 2 * from
  return encoding
}

/** The bytes of the character that `decodeUtf8` read last. */
export let characterSize = 0

/** The code point past ASCII at an address, or -1. A malformed one is the longest start of a valid one, as in `TextDecoder`. */
export function decodeUtf8(address: i32): i32 {
  const lead = <i32>load<u8>(address)
  const whole = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf
  let codePoint = lead & (0x7f >> whole)
  let size = 1
  for (; size < whole; size++, low = 0x80, high = 0xbf) {
    const tail = <i32>load<u8>(address + size)
    if (tail < low || tail > high) break
    codePoint = (codePoint << 6) | (tail & 0x3f)
  }
  characterSize = size
  return size === whole ? codePoint : -1
}
