// Replacing in a file of any size, as a stream of bytes that is made only as fast as it is read.

import type { Lexer } from '../contract/lexer.js'
import type { NameOf } from '../contract/tokens.js'
import { givenEncoding } from '../file/encodings.js'
import { type FileInput, readFile } from '../file/input.js'
import { type Listener, Pass } from '../file/pass.js'
import type { ByteStream, FileSource } from '../file/types.js'
import { abortable, ignore } from '../runtime/scan/chunks.js'
import type { TokenList } from '../runtime/tokens/tokens.js'
import { LongTokens } from './long-tokens.js'
import { ByteOutput } from './outputs.js'
import { type Plan, planOf, type Replacement, replacementOf } from './plan.js'
import { Rewriter } from './rewriter.js'
import type { ReplaceFileOptions, Replacements } from './types.js'

/** A chunk is sent before each read, and once replacements have made it this long. */
const MOST_CHUNK = 1 << 21

type Send = (chunk: Uint8Array) => Promise<void>

async function rewrite(
  plan: Plan<Replacement>,
  input: FileInput,
  options: ReplaceFileOptions,
  send: Send,
): Promise<void> {
  const output = new ByteOutput(input.encoding === 'latin1', 0)
  const flush = (): Promise<void> | undefined => (output.length ? send(output.take()) : undefined)
  // The mark of another encoding would be wrong in UTF-8.
  const dropMark = (): void => {
    if (input.encoding !== 'utf-8') rewriter.done ||= pass.backlog.begin
  }
  const listener: Listener = {
    signal: options.signal,
    onMalformed: options.onMalformed,
    onBatch(tokens) {
      dropMark()
      rewriter.replace(tokens as TokenList)
      return output.length < MOST_CHUNK ? undefined : flush()
    },
    onSettled() {
      dropMark()
      rewriter.copyTo(pass.scanner.state.spanStart)
      longTokens.shorten()
    },
  }
  const pass = new Pass(plan.settings, input.encoding, listener)
  const rewriter = new Rewriter(plan, pass.backlog, output)
  const longTokens = new LongTokens(pass.scanner, pass.backlog, rewriter)
  const read: FileInput['read'] = async () => {
    await flush()
    return input.read()
  }
  try {
    await pass.run({ ...input, read }, input.isAll && options.maxPending === undefined)
    dropMark()
    rewriter.copyTo(pass.seen)
  } finally {
    pass.scanner.close()
    // What was settled before an error goes first.
    await flush()
  }
}

/** A file with the tokens of some types replaced. Nothing is opened until the stream is read. */
export function replaceFile<T extends string, K, M extends string, Mode extends string>(
  lexer: Lexer<T, K, M>,
  file: FileSource | ByteStream,
  replacements: Replacements<NameOf<T, never>, K>,
  options?: ReplaceFileOptions<NameOf<M, Mode>>,
): ReadableStream<Uint8Array>
export function replaceFile(
  lexer: Lexer,
  file: FileSource | ByteStream,
  replacements: object,
  options: ReplaceFileOptions = {},
): ReadableStream<Uint8Array> {
  const plan = planOf(lexer, replacements, { ...options, encoding: undefined }, replacementOf)
  givenEncoding(options.encoding)
  const ending = new AbortController()
  const abort = (): void => ending.abort(options.signal?.reason)
  const { signal } = ending
  let running: Promise<void> | undefined
  let onPull = (): void => {}

  async function run(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const send: Send = async (chunk) => {
      signal.throwIfAborted()
      const pulled = new Promise<void>((resolve) => {
        onPull = resolve
      })
      controller.enqueue(chunk)
      await abortable(pulled, signal)
    }
    options.signal?.addEventListener('abort', abort)
    if (options.signal?.aborted) abort()
    try {
      await readFile(file, { ...options, signal }, (input) => rewrite(plan, input, { ...options, signal }, send))
      controller.close()
    } catch (error) {
      controller.error(error)
    } finally {
      options.signal?.removeEventListener('abort', abort)
    }
  }

  return new ReadableStream<Uint8Array>(
    {
      pull(controller) {
        running ??= run(controller)
        onPull()
      },
      cancel(reason) {
        ending.abort(reason)
        // A stream that was never read is closed too, as it would be later on.
        running ??= readFile(file, { signal }, async () => {}).catch(ignore)
        return running
      },
    },
    { highWaterMark: 0 },
  )
}
