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
const LAST = ZERO + BASE - 1
/** Brings the prefixes of SIMD and bulk instructions, 0xfd and 0xfc, among the bytes of one character. */
const SHIFT = 5

// The first and the last of the opcodes that take a local. A byte that only looks like one does no harm.
const LOCAL_GET = 0x20
const LOCAL_TEE = 0x22

export function toText(bytes: Uint8Array): string {
  const front: number[] = []
  const back: number[] = []
  let side = front
  for (const byte of bytes) {
    const value = (byte + SHIFT) & 0xff
    if (value >= BASE) side.push(BASE - 1 + Math.floor(value / BASE))
    side.push(value % BASE)
    side = side === front && byte >= LOCAL_GET && byte <= LOCAL_TEE ? back : front
  }
  return [...front, ...back.reverse()].map((digit) => String.fromCharCode(ZERO + digit)).join('')
}

/** This runs once, at start-up and mostly in the interpreter, so its loop makes no calls. */
export function fromText(text: string): Uint8Array<ArrayBuffer> {
  // Jest's jsdom has no TextEncoder.
  const codes = globalThis.TextEncoder ? new TextEncoder().encode(text) : Array.from(text, (unit) => unit.charCodeAt(0))
  const bytes = new Uint8Array(codes.length)
  let length = 0
  for (let front = 0, back = codes.length; front < back; ) {
    let code = codes[front++]
    if (code > LAST) code = (code - LAST) * BASE + codes[front++]
    bytes[length++] = code -= ZERO + SHIFT
    if (code > LOCAL_TEE || code < LOCAL_GET || front === back) continue
    code = codes[--back]
    if (code > LAST) code = (code - LAST) * BASE + codes[--back]
    bytes[length++] = code - (ZERO + SHIFT)
  }
  return bytes.subarray(0, length)
}
