// Input -> batches of tokens, by the best way that the spec and the input allow.

import { setTimeout as delay } from 'node:timers/promises'
import { LexError } from '../contract/errors.js'
import type { Lexer, StreamOptions, TokenStream } from '../contract/lexer.js'
import type { Tokens } from '../contract/tokens.js'
import type { Units } from '../runtime/text/encoding.js'

/** Input up to this size is tokenized whole, which starts sooner: a stream needs the whole automaton. */
const SHORT = 16_000
/** How long a pipe has to show that it has ended. After that its tokens are not held back. */
const PATIENCE_MS = 20

/** A chunk of bytes lasts only until the next is read. */
function keep(chunk: Units): Units {
  return typeof chunk === 'string' ? chunk : Buffer.from(chunk)
}

function join(chunks: readonly Units[]): Units {
  return typeof chunks[0] === 'string' ? chunks.join('') : Buffer.concat(chunks as Uint8Array[])
}

/** The whole input if it is short and already there, or else all of its chunks. */
async function wholeIfShort(source: AsyncGenerator<Units>): Promise<{ whole: Units } | { all: AsyncIterable<Units> }> {
  const head: Units[] = []
  let waiting: Promise<IteratorResult<Units>> | undefined
  for (let size = 0; size <= SHORT && !waiting; ) {
    const next = source.next()
    const step = await (head.length ? Promise.race([next, delay(PATIENCE_MS)]) : next)
    if (!step) waiting = next
    else if (step.done) return { whole: join(head) }
    else {
      head.push(keep(step.value))
      size += step.value.length
    }
  }
  async function* all(): AsyncGenerator<Units> {
    yield* head
    const step = await waiting
    if (step && !step.done) yield step.value
    yield* source
  }
  return { all: all() }
}

/** Undefined for a spec with host patterns, which needs the whole input. */
function openStream(lexer: Lexer, options: StreamOptions): TokenStream | undefined {
  try {
    return lexer.stream(options)
  } catch (error) {
    if (error instanceof LexError && error.code === 'host-pattern') return undefined
    throw error
  }
}

/** A LexError is thrown after the tokens before it. */
export async function* batches(
  lexer: Lexer,
  source: AsyncGenerator<Units>,
  options: StreamOptions,
): AsyncGenerator<Tokens> {
  try {
    const input = options.maxPending === undefined ? await wholeIfShort(source) : { all: source }
    if ('whole' in input) return yield lexer.tokenize(input.whole, options)
    const stream = openStream(lexer, options)
    const held: Units[] = []
    for await (const chunk of input.all) {
      if (stream) yield stream.write(chunk)
      else held.push(keep(chunk))
    }
    yield stream ? stream.end() : lexer.tokenize(join(held.splice(0)), options)
  } catch (error) {
    if (error instanceof LexError && error.tokens) yield error.tokens
    throw error
  } finally {
    // Closes the file. Not awaited, since a read of a pipe may still be waiting.
    source.return(undefined).catch(() => {})
  }
}
