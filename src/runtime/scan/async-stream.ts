// Feeds a stream from any source of chunks. It reads only when the consumer asks for more.

import type { StreamSource } from '../../contract/lexer.js'
import type { Tokens } from '../../contract/tokens.js'
import { cut } from '../text/encoding.js'
import { ChunkReader, chunksOf, READ_SIZE } from './chunks.js'
import type { Stream } from './stream.js'

export async function* feed(stream: Stream, source: StreamSource, signal?: AbortSignal): AsyncGenerator<Tokens> {
  const reader = new ChunkReader(chunksOf(source), signal)
  try {
    for (let units = await reader.read(); units !== undefined; units = await reader.read()) {
      // A large chunk is cut, which bounds the size of a batch.
      for (let at = 0; at < units.length; at += READ_SIZE) {
        signal?.throwIfAborted()
        const tokens = stream.write(cut(units, at, at + READ_SIZE))
        if (tokens.length) yield tokens
      }
    }
    // Even if it is empty, since its mode shows an unclosed construct.
    yield stream.end()
  } catch (error) {
    const before = stream.salvage()
    if (before.length) yield before
    throw error
  } finally {
    await reader.close()
  }
}
