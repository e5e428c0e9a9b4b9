// Scans a file, or one part of it.

import type { Lexer } from '../contract/lexer.js'
import type { NameOf, Tokens } from '../contract/tokens.js'
import { programOf } from '../runtime/scan/lexer.js'
import { resolve } from '../runtime/scan/settings.js'
import { isCutPart } from './cuts.js'
import { scanCutPart } from './guessing.js'
import { checkPart, scanIndexedPart } from './parts.js'
import { type Listener, scanWhole } from './pass.js'
import type { ByteStream, FileResult, FileSource, ScanFileOptions } from './types.js'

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
  const { signal, onMalformed, part } = options
  const listener = { signal, onMalformed, onBatch: onBatch as Listener['onBatch'] }
  if (part !== undefined && !isCutPart(part)) return scanIndexedPart(program, file, listener, options, checkPart(part))
  const settings = resolve(program, { ...options, encoding: undefined })
  if (part) return scanCutPart(settings, file, listener, options, part)
  return (await scanWhole(settings, file, listener, options)).result
}
