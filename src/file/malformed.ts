// Finds the first malformed UTF-8 of a file. The core checks each window as it opens it, so the bytes are looked at again
// only where it cannot vouch for them.

import { isWellFormed } from '../runtime/scan/insight.js'
import type { Scanner } from '../runtime/scan/scanner.js'
import { characterLength, wholeCharacters } from '../runtime/text/encoding.js'
import type { Malformed } from './types.js'
import { isUtf8 } from './utf8.js'

export type BadBytes = Pick<Malformed, 'offset' | 'byte'>

/** `bytes` start with a character, at the offset `base`. */
export function firstMalformed(bytes: Uint8Array, base: number): BadBytes | undefined {
  if (isUtf8(bytes)) return undefined
  for (let at = 0; at < bytes.length; ) {
    const byte = bytes[at]
    const length = characterLength(bytes, at)
    if (length < (byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4)) return { offset: base + at, byte }
    at += length
  }
  return undefined
}

export class Utf8Watcher {
  /** A character starts at the offset `checked`, and nothing before it is looked at. */
  constructor(private checked: number) {}

  /** Looks at what is new in a scan's text. It finds something only once. */
  look(scanner: Scanner): BadBytes | undefined {
    const { text } = scanner
    const from = this.checked - text.base
    if (from >= text.length) return undefined
    const fresh = text.read(from, text.length)
    const bytes = (text.isFinal ? fresh : wholeCharacters(fresh, false)) as Uint8Array
    const found = isWellFormed(scanner.session, from, text.length) ? undefined : firstMalformed(bytes, this.checked)
    this.checked += found ? Infinity : bytes.length
    return found
  }
}
