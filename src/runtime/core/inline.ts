// The ASCII form in which WebAssembly is inlined in JavaScript. Gzipped, it is a tenth smaller than hex, and base64 is
// larger still: a byte here is always the same characters, so repeats stay repeats, and most bytes take only one.
//
// A byte, moved up by SHIFT, is a number in base 80. Its last digit is one of the 80 characters from ZERO. A first digit
// of 1 to 3 is one of the three characters after those, and one of 0 is left out.

const ZERO = 35
const BASE = 80
/** Brings the prefixes of SIMD and bulk instructions, 0xfd and 0xfc, among the bytes of one character. */
const SHIFT = 5

export function toText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const value = (byte + SHIFT) & 0xff
    const first = value < BASE ? '' : String.fromCharCode(ZERO + BASE - 1 + Math.floor(value / BASE))
    return first + String.fromCharCode(ZERO + (value % BASE))
  }).join('')
}

export function fromText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length)
  let length = 0
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO
    bytes[length++] = (digit < BASE ? digit : (digit - BASE + 1) * BASE + text.charCodeAt(++i) - ZERO) - SHIFT
  }
  return bytes.subarray(0, length)
}
