// Scans a file, or one part of it.

import type { Lexer } from '../contract/lexer.js'
import type { NameOf, Tokens } from '../contract/tokens.js'
import { programOf } from '../runtime/scan/lexer.js'
import { resolve } from '../runtime/scan/settings.js'
import type { Program } from '../runtime/tokens/program.js'
import { changed } from './errors.js'
import { readFile } from './input.js'
import { checkPart, numbered, optionsFor, type Part } from './parts.js'
import { type Listener, Pass } from './pass.js'
import type { ByteStream, FileOptions, FileResult, FileSource, ScanFileOptions } from './types.js'

async function scanPart(
  program: Program,
  file: FileSource | ByteStream,
  listener: Listener,
  options: FileOptions,
  part: Part,
): Promise<FileResult> {
  const { size, encoding } = part
  const [from, to] = [part.from, part.to].map((point) => point && numbered(program, point))
  const settings = resolve(program, { ...optionsFor(part, options), encoding: undefined })
  const onBatch = (tokens: Tokens): unknown => {
    if (to && tokens.end(tokens.length - 1) > to.spanStart) throw changed(file, 'or the lexer is another')
    return listener.onBatch(tokens)
  }
  const pass = new Pass(settings, encoding, { ...listener, onBatch }, from, to?.spanStart)
  const range = { from: pass.byte, to: to?.bytesSeen ?? size, size, encoding }
  try {
    await readFile(
      file,
      options,
      async (input) => {
        await pass.feed(input)
        // Another engine than that of the index may have to read further to be sure of the last token.
        const rest = { ...range, from: range.to, to: size }
        if (!pass.isOver && rest.from < size)
          await readFile(file, { signal: options.signal }, (more) => pass.feed(more), rest)
        if (!pass.isOver && pass.byte < size) throw changed(file)
        await pass.finish()
        if (!pass.isStopped) input.finish()
      },
      range,
    )
    return { ...pass.result, ...(to && !pass.isStopped && program.named(to)) }
  } finally {
    pass.scanner.close()
  }
}

/**
 * Scans a file of any size in constant memory. A batch is valid until the call that receives it returns, or until the
 * promise that it returns settles. `STOP` from it ends the scan.
 */
export async function scanFile<T extends string, K, M extends string, Mode extends string, Type extends string>(
  lexer: Lexer<T, K, M>,
  file: FileSource | ByteStream,
  onBatch: (tokens: Tokens<T, K>) => unknown,
  options: ScanFileOptions<NameOf<M, Mode>, NameOf<T, Type> | '$error'> = {},
): Promise<FileResult> {
  const program = programOf(lexer as Lexer)
  if (typeof onBatch !== 'function') throw new TypeError('scanFile takes a lexer, a file and a function for each batch')
  const { signal, onMalformed, part, maxPending } = options
  const listener = { signal, onMalformed, onBatch: onBatch as Listener['onBatch'] }
  if (part !== undefined) return scanPart(program, file, listener, options, checkPart(part))
  const settings = resolve(program, { ...options, encoding: undefined })
  return readFile(file, options, async (input) => {
    const pass = new Pass(settings, input.encoding, listener)
    await pass.run(input, input.isAll && maxPending === undefined).finally(() => pass.scanner.close())
    return pass.result
  })
}
