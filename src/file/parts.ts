// A part of a file as plain JSON: the stretch between two checkpoints, and all that is needed to scan it elsewhere.

import type { ScanResult } from '../contract/lexer.js'
import { MAX_INPUT } from '../runtime/text/encoding.js'
import type { Program } from '../runtime/tokens/program.js'
import type { Checkpoint } from './checkpoints.js'
import type { FileOptions, FilePart } from './types.js'

/** The options that decide what a scan finds. */
export type Choices = Pick<
  FileOptions,
  'unmatched' | 'keepSkipped' | 'keepBom' | 'only' | 'mode' | 'stack' | 'maxPending'
>

/** What was indexed, and how. */
export interface Survey {
  readonly size: number
  readonly encoding: string
  readonly settings: Choices
}

/** Modes go by name, so that a lexer from a saved table will do. */
type Named = Omit<Checkpoint, keyof ScanResult> & ScanResult

export interface Part extends FilePart, Survey {
  readonly from?: Named
  readonly to?: Named
}

export function choicesOf({ unmatched, keepSkipped, keepBom, only, mode, stack, maxPending }: FileOptions): Choices {
  // JSON has no Infinity.
  const limit = maxPending && Math.min(maxPending, MAX_INPUT)
  return JSON.parse(JSON.stringify({ unmatched, keepSkipped, keepBom, only, mode, stack, maxPending: limit }))
}

function named(program: Program, point: Checkpoint): Named {
  return { ...point, ...program.named(point) }
}

export function numbered(program: Program, point: Named): Checkpoint {
  return { ...point, mode: program.modeIndex(point.mode), stack: program.stackOf(point.stack) }
}

/** For the last part, `to` is the offset of the end of the file. */
export function makePart(
  program: Program,
  survey: Survey,
  from: Checkpoint | undefined,
  to: Checkpoint | number,
): Part {
  const isLast = typeof to === 'number'
  const part = {
    start: from?.spanStart ?? 0,
    end: isLast ? to : to.spanStart,
    ...survey,
    from: from && named(program, from),
    to: isLast ? undefined : named(program, to),
  }
  return JSON.parse(JSON.stringify(part))
}

export function checkPart(part: FilePart): Part {
  const { size, encoding, settings } = Object(part) as Part
  if (size >= 0 && encoding && settings) return part as Part
  throw new TypeError('part must be one of those that index.split returned')
}

/** The caller may choose what is reported. Where the scan starts, and how the file is read, are the index's. */
export function optionsFor({ settings }: Part, options: FileOptions): FileOptions {
  const { unmatched = settings.unmatched, keepSkipped = settings.keepSkipped, only = settings.only } = options
  // An index that drops unmatched text does not know where a run of it began.
  if (settings.unmatched === 'skip' && unmatched !== 'skip') {
    throw new RangeError(`The index was made with unmatched: 'skip', so a part cannot be scanned with '${unmatched}'`)
  }
  const { keepBom, mode, stack } = settings
  const { maxPending = settings.maxPending } = options
  return { ...options, unmatched, keepSkipped, only, keepBom, mode, stack, maxPending }
}
