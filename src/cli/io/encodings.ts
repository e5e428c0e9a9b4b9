// What the command says about encodings, and how it decodes a spec. spanlex/file decodes the input.

import { isUtf8 } from 'node:buffer'
import { decoderFor } from '../../file/decoder.js'
import { chooseEncoding, markedEncoding } from '../../file/encodings.js'
import type { Malformed } from '../../file/index.js'
import { firstMalformed } from '../../file/malformed.js'
import { textStart } from '../../runtime/text/encoding.js'
import { Source } from '../../runtime/text/source.js'
import { FAULT, Failure } from '../failure.js'
import { tell } from './messages.js'

export function utf32Failure(file: string): Failure {
  return new Failure(file, 'it is in UTF-32, which spanlex does not read; save it as UTF-8', FAULT)
}

export function warnOfGuess(file: string, encoding: string): void {
  tell('warning', { file }, `it has no byte-order mark but looks like ${encoding}, and is read so; see --encoding`)
}

export function warnOfMalformed(file: string, { line, col, offset, encoding, byte }: Malformed): void {
  const message =
    byte === undefined
      ? `read as ${encoding}, this is U+FFFD, the sign of a malformed character; check --encoding`
      : `malformed UTF-8 (byte 0x${byte.toString(16).toUpperCase()} at offset ${offset}) is read as U+FFFD; if the file has another encoding, name it, as in --encoding windows-1252`
  tell('warning', { file, line, col }, message)
}

/** The input's encoding is also given for its spec, so a spec that is good UTF-8 text is read as that. */
export function decodeSpec(bytes: Buffer, file: string, given: string | undefined): string {
  const isText = isUtf8(bytes) && !bytes.includes(0) && !(given === 'iso-2022-jp' && bytes.includes(0x1b))
  const { encoding, isGuess } = chooseEncoding(bytes, markedEncoding(bytes) ?? (isText ? 'utf-8' : given))
  if (encoding === 'utf-32') throw utf32Failure(file)
  if (isGuess) warnOfGuess(file, encoding)
  const decoder = decoderFor(encoding)
  const units = decoder.write(bytes, true)
  const latin1 = encoding === 'latin1'
  const source = new Source(units, latin1, Math.max(0, textStart(units, latin1, false)))
  const found = encoding === 'utf-8' ? firstMalformed(bytes, 0) : decoder.malformed
  if (found) warnOfMalformed(file, { ...source.position(found.offset), ...found, encoding })
  return source.text
}
