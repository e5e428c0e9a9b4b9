// Tells a compressed file by its first bytes.

import { decode } from '../runtime/text/encoding.js'

/** Each starts with one of these. */
const SIGNATURES: Readonly<Record<string, readonly string[]>> = {
  gzip: ['\x1f\x8b\x08'],
  zip: ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'],
  zstd: ['\x28\xb5\x2f\xfd'],
  xz: ['\xfd7zXZ\0'],
  bzip2: [...'123456789'].flatMap((level) => [`BZh${level}1AY&SY`, `BZh${level}\x17rE8P\x90`]),
}

function find(head: Uint8Array, fits: (start: string, signature: string) => boolean): string | undefined {
  const start = decode(head.subarray(0, 10), true)
  return Object.keys(SIGNATURES).find((name) => SIGNATURES[name].some((signature) => fits(start, signature)))
}

export function packingOf(head: Uint8Array): string | undefined {
  return find(head, (start, signature) => start.startsWith(signature))
}

/** Whether more bytes could show it to be compressed. */
export function mayStartPacking(head: Uint8Array): boolean {
  return find(head, (start, signature) => start.length < signature.length && signature.startsWith(start)) !== undefined
}
