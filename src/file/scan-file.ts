// Scans a file, or one part of it.

import type { Lexer } from '../contract/lexer.js'
import type { NameOf, Tokens } from '../contract/tokens.js'
import { programOf } from '../runtime/scan/lexer.js'
import type { Program } from '../runtime/tokens/program.js'
import { changed, reading, readingAgain } from './open.js'
import { checkPart, optionsFor, type Part, restored } from './parts.js'
import { Pass } from './pass.js'
import type { ByteStream, FileOptions, FileResult, FileSource, ScanFileOptions } from './types.js'

async function scanPart(
  program: Program,
  file: FileSource | ByteStream,
  onBatch: (tokens: Tokens) => unknown,
  options: FileOptions,
  part: Part,
): Promise<FileResult> {
  const { size, encoding } = part
  const [from, to] = [part.from, part.to].map((point) => point && restored(program, point))
  const pass = new Pass(program, file, onBatch, optionsFor(part, options), { encoding, from, to })
  const [first, last] = [from?.byte ?? 0, to?.bytesSeen ?? size]
  const feed = (start: number, end: number): Promise<void> =>
    readingAgain(file, size, [start, end], options.signal, (reader) => pass.feed(reader))
  try {
    pass.total = last - first
    pass.start(encoding, false)
    await feed(first, last)
    // Another engine than that of the index may have to read further to be sure of the last token.
    if (!pass.isOver && last < size) await feed(last, size)
    if (!pass.isOver && first + pass.bytes < size) throw changed(file)
    await pass.finish()
    return pass.result
  } finally {
    pass.lender.leave()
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
  const call = onBatch as (tokens: Tokens) => unknown
  if (typeof call !== 'function') throw new TypeError('scanFile takes a lexer, a file and a function for each batch')
  if (options.part !== undefined) return scanPart(program, file, call, options, checkPart(options.part))
  const pass = new Pass(program, file, call, options)
  try {
    await reading(
      file,
      () => [0, Infinity],
      options.signal,
      (reader, size) => pass.run(reader, size),
    )
    return pass.result
  } finally {
    pass.lender.leave()
  }
}
