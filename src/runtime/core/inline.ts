// The ASCII form in which WebAssembly is inlined in JavaScript. It is made for gzip, and comes out smaller than the binary
// does: a byte is always the same characters, so repeats stay repeats, as they do not in base64.
//
// Any byte can be written as two characters: one of the last three printable ones, and a digit in base 88. The text starts
// with a byte in that form for each character before those three, which then stands for that byte. The commonest bytes get
// the characters that are commonest in JavaScript, since gzip codes the text and the script round it alike.
//
// The indexes of locals are written apart, backwards from the end of the text. Code that differs only in its locals, as
// the lanes do, is then a repeat too.

const SPACE = 32
const FIRST_ESCAPE = 124
const ZERO = 35
const BASE = 88
/** By how often minified code has them, outside its repeats. A string needs none of them escaped. */
const SHORT = "ets,n=r( io)ah:dl.1H0&+c]?pu2>[fm4;-6<{3kgy5w!x*8I9b`/$7PvTzBNSJAEOFLWUKMCRGjXDQVY_Z'^q#%@"

// The first and the last of the opcodes that take a local. A byte that only looks like one does no harm.
const LOCAL_GET = 0x20
const LOCAL_TEE = 0x22

export function toText(bytes: Uint8Array): string {
  const front: number[] = []
  const back: number[] = []
  let side = front
  for (const byte of bytes) {
    side.push(byte)
    side = side === front && byte >= LOCAL_GET && byte <= LOCAL_TEE ? back : front
  }
  const all = [...front, ...back.reverse()]
  // A byte in a repeat costs next to nothing, however it is written.
  const counts = new Array<number>(256).fill(0)
  for (const byte of new Map(all.map((byte, at) => [`${all.slice(at, at + 4)}`, byte])).values()) counts[byte]++
  const commonest = counts.map((_, byte) => byte).sort((a, b) => counts[b] - counts[a])
  const long = (byte = 0): string => String.fromCharCode(FIRST_ESCAPE + byte / BASE, ZERO + (byte % BASE))
  let text = ''
  for (let code = SPACE; code < FIRST_ESCAPE; code++) text += long(commonest[SHORT.indexOf(String.fromCharCode(code))])
  return text + all.map((byte) => SHORT[commonest.indexOf(byte)] ?? long(byte)).join('')
}

/** This runs once, at start-up and mostly in the interpreter, so its loops make no calls. */
export function fromText(text: string): Uint8Array<ArrayBuffer> {
  // Jest's jsdom has no TextEncoder.
  const codes =
    typeof TextEncoder === 'undefined' ? Array.from(text, (unit) => unit.charCodeAt(0)) : new TextEncoder().encode(text)
  const all = new Uint8Array(codes.length)
  const bytes = new Uint8Array(codes.length)
  let back = 0
  for (let at = 0; at < codes.length; ) {
    const code = codes[at++]
    all[back++] = code < FIRST_ESCAPE ? all[code - SPACE] : (code - FIRST_ESCAPE) * BASE + codes[at++] - ZERO
  }
  let length = 0
  for (let front = FIRST_ESCAPE - SPACE; front < back; ) {
    const byte = all[front++]
    bytes[length++] = byte
    if (byte <= LOCAL_TEE && byte >= LOCAL_GET && front < back) bytes[length++] = all[--back]
  }
  return bytes.subarray(0, length)
}
