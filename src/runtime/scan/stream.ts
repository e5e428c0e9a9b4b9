// A stream: each write resumes the scan, and returns the tokens found as a batch that can be kept.

import type { LexError } from '../../contract/errors.js'
import type { Input, StreamSource, TokenStream } from '../../contract/lexer.js'
import type { Tokens } from '../../contract/tokens.js'
import { Backlog } from '../text/backlog.js'
import { cut, unitsOf } from '../text/encoding.js'
import { ChunkReader, chunksOf, READ_SIZE } from './chunks.js'
import { Scanner } from './scanner.js'
import type { Settings } from './settings.js'

export class Stream implements TokenStream {
  readonly #backlog: Backlog
  /** Tokens stay in it if a hook throws, for the next write. */
  readonly #scanner: Scanner
  #isBusy = false
  #hasEnded = false
  #error?: LexError

  constructor(settings: Settings) {
    const { engine, grammar } = settings.program
    if (engine.hosts) throw engine.hosts.refusal(grammar.modes[settings.mode])
    this.#backlog = new Backlog(settings.latin1, settings.keepBom)
    this.#scanner = new Scanner(settings, this.#backlog)
  }

  write(chunk: Input): Tokens {
    return this.#take(chunk, false)
  }

  end(chunk: Input = ''): Tokens {
    return this.#take(chunk, true)
  }

  /** After a write has thrown, for a caller that will not write again: the tokens before the error. */
  salvage(): Tokens {
    return this.#error?.tokens ?? this.#scanner.listOf(this.#scanner.take())
  }

  #take(chunk: Input, isLast: boolean): Tokens {
    const scanner = this.#scanner
    if (this.#error) throw this.#error
    if (this.#hasEnded) throw new Error('The stream has ended')
    if (this.#isBusy) throw new Error('A hook cannot write to the stream that called it')
    this.#backlog.add(unitsOf(chunk), isLast)
    this.#isBusy = true
    try {
      const tokens = scanner.collect(Infinity)
      this.#hasEnded = isLast
      scanner.forget()
      return tokens
    } catch (error) {
      if (scanner.fault) this.#error = error as LexError
      throw error
    } finally {
      this.#isBusy = false
    }
  }
}

/** Feeds a stream from any source of chunks. It reads only when the consumer asks for more. */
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
