// A file's bytes -> what a lexer reads. UTF-8 and Latin-1 stay bytes, and other encodings become strings. A byte-order
// mark is kept, for the lexer to pass over. The first malformed character of a file gets a warning.

import { isUtf8 } from 'node:buffer'
import { characterLength, decode, type Units, wholeCharacters } from '../../runtime/text/encoding.js'
import { MARK_BYTES, markedEncoding, mayStartMark, unmarkedEncoding } from './encodings.js'
import type { InputFile } from './input.js'
import { tell } from './messages.js'
import { Counter } from './positions.js'

const NO_BYTES = Buffer.alloc(0)

type Origin = Pick<InputFile, 'name' | 'canReread' | 'reread'>

interface Decoder {
  write(chunk: Buffer, isLast: boolean): Units
}

/** Lines are counted only for the warning, so in a file that can be read again that waits until there is one. */
class Utf8Watcher implements Decoder {
  private readonly counter = new Counter()
  private counted = 0
  /** The start of a character that the last chunk cut, and its offset. */
  private rest: Buffer = NO_BYTES
  private offset = 0
  private hasWarned = false

  constructor(private readonly origin: Origin) {}

  write(chunk: Buffer, isLast: boolean): Units {
    if (this.hasWarned) return chunk
    const bytes = this.rest.length ? Buffer.concat([this.rest, chunk]) : chunk
    const whole = isLast ? bytes.length : wholeCharacters(bytes, false).length
    const valid = isUtf8(bytes.subarray(0, whole)) ? whole : validLength(bytes)
    this.offset += valid
    this.rest = Buffer.from(bytes.subarray(whole))
    if (!this.origin.canReread) this.count(bytes)
    if (valid < whole) this.warn(bytes[valid])
    return chunk
  }

  /** Counts the next bytes of the file, but none past `offset`. */
  private count(bytes: Buffer): void {
    const length = Math.min(bytes.length, this.offset - this.counted)
    const mark = !this.counted && bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0
    this.counter.passUtf8(bytes.subarray(mark, length))
    this.counted += length
  }

  private warn(byte: number): void {
    const { origin, counter, offset } = this
    for (const chunk of origin.canReread ? origin.reread() : []) {
      this.count(chunk)
      if (this.counted === offset) break
    }
    const found = `malformed UTF-8 (byte 0x${byte.toString(16).toUpperCase()} at offset ${offset}) is read as U+FFFD`
    const advice = 'if the file has another encoding, name it, as in --encoding windows-1252'
    tell('warning', { file: origin.name, line: counter.line, col: counter.col }, `${found}; ${advice}`)
    this.hasWarned = true
  }
}

/** The offset of the first malformed character, of which there must be one. */
function validLength(bytes: Buffer): number {
  for (let at = 0; ; ) {
    const length = characterLength(bytes, at)
    if (bytes[at] >= 0x80 && !isUtf8(bytes.subarray(at, at + length))) return at
    at += length
  }
}

class Transcoder implements Decoder {
  private readonly decoder: TextDecoder
  private counter: Counter | undefined = new Counter()
  private isAtStart = true

  constructor(
    private readonly file: string,
    encoding: string,
  ) {
    this.decoder = new TextDecoder(encoding, { ignoreBOM: true })
  }

  write(chunk: Buffer, isLast: boolean): Units {
    const { file, decoder, counter } = this
    // Without `stream`, some versions of Node decode windows-1252 as Latin-1.
    const text = decoder.decode(chunk, { stream: true }) + (isLast ? decoder.decode() : '')
    if (!counter || !text) return text
    const bad = text.indexOf('\ufffd')
    counter.pass(text.slice(Number(this.isAtStart && text[0] === '\ufeff'), bad < 0 ? undefined : bad))
    this.isAtStart = false
    if (bad < 0) return text
    const message = `read as ${decoder.encoding}, this is U+FFFD, the sign of a malformed character; check --encoding`
    tell('warning', { file, line: counter.line, col: counter.col }, message)
    this.counter = undefined
    return text
  }
}

function decoderFor(encoding: string, origin: Origin): Decoder {
  if (encoding === 'latin1') return { write: (chunk) => chunk }
  return encoding === 'utf-8' ? new Utf8Watcher(origin) : new Transcoder(origin.name, encoding)
}

/** A mark overrides the encoding that was given, unless that is latin1, which is how to read binary data. */
export async function* decodeInput(
  input: Origin & Pick<InputFile, 'chunks'>,
  given: string | undefined,
): AsyncGenerator<Units> {
  const file = input.name
  let head: Buffer = NO_BYTES
  let decoder: Decoder | undefined
  const start = (isLast: boolean): Units => {
    const marked = given === 'latin1' ? undefined : markedEncoding(head, file)
    decoder = decoderFor(marked ?? unmarkedEncoding(head, file, given), input)
    return decoder.write(head, isLast)
  }
  for await (const chunk of input.chunks()) {
    if (decoder) yield decoder.write(chunk, false)
    else {
      head = Buffer.concat([head, chunk])
      if (head.length >= MARK_BYTES || !mayStartMark(head[0])) yield start(false)
    }
  }
  yield decoder ? decoder.write(NO_BYTES, true) : start(true)
}

/** The input's encoding is also given for its spec, so a spec that is good UTF-8 text is read as that. */
export function decodeSpec(bytes: Buffer, file: string, given: string | undefined): string {
  const isText = isUtf8(bytes) && !bytes.includes(0) && !(given === 'iso-2022-jp' && bytes.includes(0x1b))
  const encoding = markedEncoding(bytes, file) ?? (isText ? 'utf-8' : unmarkedEncoding(bytes, file, given))
  const origin: Origin = { name: file, canReread: true, reread: () => [bytes] }
  return decode(decoderFor(encoding, origin).write(bytes, true), encoding === 'latin1').replace(/^\ufeff/, '')
}
