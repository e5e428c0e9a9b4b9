// The ASCII form in which WebAssembly is inlined in JavaScript. It is made for gzip, and comes out smaller than the binary
// does: a byte is always the same characters, so repeats stay repeats, as they do not in base64.
//
// A byte, moved up by SHIFT, is a number in base 80. Its last digit is one of the 80 characters from ZERO. A first digit
// of 1 to 3 is one of the three characters after those, and one of 0 is left out.
//
// The indexes of locals are written apart, backwards from the end of the text. Code that differs only in its locals, as
// the lanes do, is then a repeat too.

const ZERO = 35
const BASE = 80
/** Brings the prefixes of SIMD and bulk instructions, 0xfd and 0xfc, among the bytes of one character. */
const SHIFT = 5

/** local.get, local.set or local.tee. A byte that only looks like one does no harm. */
const takesLocal = (byte: number): boolean => byte > 0x1f && byte < 0x23

export function toText(bytes: Uint8Array): string {
  const front: number[] = []
  const back: number[] = []
  let side = front
  for (const byte of bytes) {
    const value = (byte + SHIFT) & 0xff
    if (value >= BASE) side.push(BASE - 1 + Math.floor(value / BASE))
    side.push(value % BASE)
    side = side === front && takesLocal(byte) ? back : front
  }
  return [...front, ...back.reverse()].map((digit) => String.fromCharCode(ZERO + digit)).join('')
}

export function fromText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length)
  let length = 0
  for (let front = 0, back = text.length, isLocal = false, high = 0; front < back; ) {
    const digit: number = text.charCodeAt(isLocal ? --back : front++) - ZERO
    if (digit < BASE) {
      const byte: number = high + digit - SHIFT
      bytes[length++] = byte
      isLocal = !isLocal && takesLocal(byte)
    }
    high = digit < BASE ? 0 : (digit - BASE + 1) * BASE
  }
  return bytes.subarray(0, length)
}
