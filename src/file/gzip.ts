// Unpacks gzip with the host's DecompressionStream. The Node build uses gzip.node.ts instead.
//
// A file may be several members, as rotated logs are, and a DecompressionStream takes only one and does not say where it ends.
// But a member ends with its unpacked size, and the next starts with a signature. So the input is paused before each
// signature, and if the four bytes before that are the size so far, the stream is closed, which checks its sum.

import { ignore } from '../runtime/scan/chunks.js'
import { joinBytes, NO_BYTES } from './bytes.js'

/** Unpacked at once, a piece can be a thousand times as large. */
const PIECE = 1 << 15
const SIGNATURE = [0x1f, 0x8b, 0x08]
/** A header, an empty block and a trailer. */
const LEAST_MEMBER = 20

class Member {
  private readonly stream = new DecompressionStream('gzip')
  private readonly writer = this.stream.writable.getWriter()
  private readonly reader = this.stream.readable.getReader()
  private reading?: Promise<ReadableStreamReadResult<Uint8Array>> = undefined
  private written = 0
  private size = 0
  /** The last four bytes that were written, as a little-endian number. */
  private last = 0

  get mayEnd(): boolean {
    return this.written >= LEAST_MEMBER && this.last === (this.size | 0)
  }

  /** Gives all that the bytes unpack to. With none, it ends the member. */
  async *write(bytes?: Uint8Array): AsyncGenerator<Uint8Array> {
    for (const byte of bytes?.subarray(-4) ?? []) this.last = (this.last >>> 8) | (byte << 24)
    this.written += bytes?.length ?? 0
    const taken = bytes ? this.writer.write(bytes as Uint8Array<ArrayBuffer>) : this.writer.close()
    taken.catch(ignore)
    for (;;) {
      this.reading ??= this.reader.read()
      // A write settles only after its output has been queued, and a read that has an answer comes first.
      const step = await (bytes ? Promise.race([this.reading, taken]) : this.reading)
      if (!step?.value) return
      this.reading = undefined
      this.size += step.value.length
      yield step.value
    }
  }

  cancel(): void {
    this.reading?.catch(ignore)
    this.reader.cancel().catch(ignore)
  }
}

function isSignature(bytes: Uint8Array, at: number): boolean {
  return SIGNATURE.every((byte, index) => bytes[at + index] === byte)
}

/** The chunks of `packed` must not change afterwards. */
export async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let member = new Member()
  /** What could be the start of a signature. */
  let held = NO_BYTES
  try {
    for await (const chunk of packed) {
      const bytes = joinBytes(held, chunk)
      const end = Math.max(bytes.length - SIGNATURE.length + 1, 0)
      for (let from = 0; from < end; ) {
        if (member.mayEnd && isSignature(bytes, from)) {
          yield* member.write()
          member = new Member()
        }
        const piece = bytes.subarray(from, Math.min(from + PIECE, end))
        let length = piece.indexOf(SIGNATURE[0], 1)
        while (length > 0 && !isSignature(bytes, from + length)) length = piece.indexOf(SIGNATURE[0], length + 1)
        yield* member.write(length > 0 ? piece.subarray(0, length) : piece)
        from += length > 0 ? length : piece.length
      }
      held = bytes.subarray(end)
    }
    yield* member.write(held)
    yield* member.write()
  } finally {
    member.cancel()
  }
}
