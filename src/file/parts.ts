// A part of an indexed file as plain JSON: the stretch between two checkpoints, and all that is needed to scan it elsewhere.

import type { ScanResult } from '../contract/lexer.js'
import type { Tokens } from '../contract/tokens.js'
import { resolve } from '../runtime/scan/settings.js'
import { MAX_INPUT } from '../runtime/text/encoding.js'
import type { Program } from '../runtime/tokens/program.js'
import type { Checkpoint } from './checkpoints.js'
import { changed } from './errors.js'
import { readFile } from './input.js'
import { type Listener, Pass } from './pass.js'
import type { ByteStream, FileOptions, FilePart, FileResult, FileSource } from './types.js'

/** The options that decide what a scan finds. */
export type Choices = Pick<
  FileOptions,
  'unmatched' | 'keepSkipped' | 'keepBom' | 'only' | 'mode' | 'stack' | 'maxPending'
>

/** What was indexed, and how. */
export interface Indexed {
  readonly size: number
  readonly encoding: string
  readonly settings: Choices
}

/** Modes go by name, so that a lexer from a saved table will do. */
export type Named = Omit<Checkpoint, keyof ScanResult> & ScanResult

export interface Part extends FilePart, Indexed {
  readonly from?: Named
  readonly to?: Named
}

export function choicesOf({ unmatched, keepSkipped, keepBom, only, mode, stack, maxPending }: FileOptions): Choices {
  // JSON has no Infinity.
  const limit = maxPending && Math.min(maxPending, MAX_INPUT)
  return JSON.parse(JSON.stringify({ unmatched, keepSkipped, keepBom, only, mode, stack, maxPending: limit }))
}

export function named(program: Program, point: Checkpoint): Named {
  return { ...point, ...program.named(point) }
}

export function numbered(program: Program, point: Named): Checkpoint {
  return { ...point, mode: program.modeIndex(point.mode), stack: program.stackOf(point.stack) }
}

/** For the last part, `to` is the offset of the end of the file. */
export function makePart(
  program: Program,
  indexed: Indexed,
  from: Checkpoint | undefined,
  to: Checkpoint | number,
): Part {
  const isLast = typeof to === 'number'
  const part = {
    start: from?.spanStart ?? 0,
    end: isLast ? to : to.spanStart,
    ...indexed,
    from: from && named(program, from),
    to: isLast ? undefined : named(program, to),
  }
  return JSON.parse(JSON.stringify(part))
}

export function checkPart(part: FilePart): Part {
  const { size, encoding, settings } = Object(part) as Part
  if (size >= 0 && encoding && settings) return part as Part
  throw new TypeError('part must be one of those that mapParts or index.split gave')
}

/** The caller may choose what is reported. Where the scan starts, and how the file is read, are the index's. */
function optionsFor({ settings }: Part, options: FileOptions): FileOptions {
  const { unmatched = settings.unmatched, keepSkipped = settings.keepSkipped, only = settings.only } = options
  // An index that drops unmatched text does not know where a run of it began.
  if (settings.unmatched === 'skip' && unmatched !== 'skip') {
    throw new RangeError(`The index was made with unmatched: 'skip', so a part cannot be scanned with '${unmatched}'`)
  }
  const { keepBom, mode, stack } = settings
  const { maxPending = settings.maxPending } = options
  return { ...options, unmatched, keepSkipped, only, keepBom, mode, stack, maxPending }
}

export async function scanIndexedPart(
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
