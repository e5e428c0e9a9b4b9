// Cuts a file into parts with no lexer: after a line end where there is one, and with the line and the column of each cut.

import { countLineEnds } from '../runtime/scan/insight.js'
import { cut, type Units, unitAt } from '../runtime/text/encoding.js'
import { countLines, lastLineStart } from '../runtime/text/lines.js'
import type { Anchor } from '../runtime/text/source.js'
import { decoderFor } from './decoder.js'
import { unitBytes } from './encodings.js'
import { FileError } from './errors.js'
import type { Restart } from './host-decoder.js'
import { readFile } from './input.js'
import { readUnits } from './passage.js'
import type { ByteStream, FilePart, FileSource, MapPartsOptions } from './types.js'

/** The units before a cut from which the state there is guessed. */
export const RUN_UP = 1 << 15
/** A line end is looked for this far after the ideal cut: first a little, then more. */
const REACHES = [1 << 12, 1 << 20]
const LEAST_PART = 16
/** The cuts that are looked for together. Each opens the file twice. */
const AT_ONCE = 16
/** The most units of a character, or of a CRLF. */
const CHARACTER = 4
const LF = 10
const CR = 13

/** The column counts a byte-order mark. Line 0 means that none are counted. */
export interface Landmark extends Anchor {
  readonly lineStart: number
}

export interface Outline {
  readonly size: number
  /** As a scan with no option would choose it. */
  readonly encoding: string
  readonly hasMark: boolean
}

export interface CutPart extends FilePart, Partial<Outline> {
  /** Where the run-up starts. A part that has no `size` is all of a file that cannot be cut. */
  readonly runUp: Landmark
  /** At `start`, if they are counted. */
  readonly line?: number
  readonly col?: number
  /** For a second run: the `to` of the seam before it. */
  readonly from?: unknown
}

export function isCutPart(part: FilePart): part is CutPart {
  return 'runUp' in Object(part)
}

/** In an encoding whose units are all of one size. */
export function restartAt(unit: number, encoding: string): Restart {
  return { byte: unit * unitBytes(encoding), unit, primer: '' }
}

export class Survey {
  constructor(
    private readonly file: FileSource | ByteStream,
    private readonly outline: Outline,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Of the text, in units. */
  get length(): number {
    return Math.ceil(this.outline.size / unitBytes(this.outline.encoding))
  }

  /** Fewer at the end of the file. */
  read(from: number, to: number): Promise<Units> {
    const { size, encoding } = this.outline
    const restart = restartAt(from, encoding)
    const range = { from: restart.byte, to: Math.min(restartAt(to, encoding).byte, size), size, encoding }
    return readFile(this.file, { signal: this.signal }, (input) => readUnits(input, restart, from, to), range)
  }

  /** The first offset from this one on that is neither inside a character nor inside a CRLF. */
  async boundary(offset: number): Promise<number> {
    if (offset <= 0) return 0
    const units = await this.read(offset - 1, offset + CHARACTER)
    const isText = typeof units === 'string'
    if (unitAt(units, 0) === CR && unitAt(units, 1) === LF) return offset + 1
    let skipped = 0
    if (isText) skipped = Number((units.codePointAt(0) as number) > 0xffff)
    else while (skipped < CHARACTER - 1 && (units[skipped + 1] & 0xc0) === 0x80) skipped++
    return offset + skipped
  }

  /** After the first LF between two offsets, or else at the first. */
  async cutNear(from: number, to: number): Promise<number> {
    for (const reach of REACHES) {
      const units = await this.read(from, Math.min(from + reach, to))
      const found = typeof units === 'string' ? units.indexOf('\n') : units.indexOf(LF)
      if (found >= 0) return from + found + 1
    }
    return this.boundary(from)
  }

  /** The landmarks at some boundaries, which are in order, by one pass over the file. */
  async locate(offsets: readonly number[]): Promise<Landmark[]> {
    const { size, encoding } = this.outline
    const found: Landmark[] = []
    const decoder = decoderFor(encoding, undefined, Infinity)
    const columns = new TextDecoder('utf-8', { ignoreBOM: true })
    let [offset, line, col, lineStart, last] = [0, 1, 1, 0, 0]
    const pass = (units: Units): void => {
      const isText = typeof units === 'string'
      const ends = isText ? countLines(units) : countLineEnds(units)
      const tail = ends && lastLineStart(units)
      // A CR that ended the last piece was counted there.
      line += ends - Number(last === CR && unitAt(units, 0) === LF)
      if (ends) {
        columns.decode()
        col = 1
        lineStart = offset + tail
      }
      const rest = cut(units, tail, units.length)
      col +=
        typeof rest === 'string' || encoding === 'latin1' ? rest.length : columns.decode(rest, { stream: true }).length
      offset += units.length
      last = unitAt(units, units.length - 1)
    }
    const take = (units: Units): void => {
      for (let at = 0; found.length < offsets.length; ) {
        const piece = cut(units, at, at + offsets[found.length] - offset)
        if (piece.length) pass(piece)
        at += piece.length
        if (offset < offsets[found.length]) return
        col += columns.decode().length
        found.push({ offset, line, col, lineStart })
      }
    }
    const range = {
      from: 0,
      to: Math.min(restartAt((offsets.at(-1) ?? 0) + CHARACTER, encoding).byte, size),
      size,
      encoding,
    }
    await readFile(
      this.file,
      { signal: this.signal },
      async (input) => {
        for (let bytes = await input.read(); bytes; bytes = await input.read()) take(decoder.write(bytes, false))
        take(decoder.write(new Uint8Array(), true))
      },
      range,
    )
    return found
  }
}

export async function cutFile(
  file: FileSource | ByteStream,
  size: number,
  count: number,
  { signal, positions = true }: MapPartsOptions,
  runUp: number,
): Promise<CutPart[]> {
  const unplaced = (offset: number): Landmark => ({ offset, line: 0, col: 0, lineStart: 0 })
  const whole = [{ start: 0, end: Math.min(size, Number.MAX_SAFE_INTEGER), runUp: unplaced(0) }]
  if (size === Infinity) return whole
  // An error here is met again by the task, unless it has an encoding of its own.
  const head = await readFile(file, { signal, mustSeek: true }, async (input) => input).catch((error) => {
    if (!(error instanceof FileError) || error.code === 'changed') throw error
  })
  if (!head || !unitBytes(head.encoding) || !size) return whole
  const outline = { size, encoding: head.encoding, hasMark: head.hasMark }
  const survey = new Survey(file, outline, signal)
  const { length } = survey
  const parts = Math.max(Math.min(count, Math.floor(length / LEAST_PART)), 1)
  const ideal = (part: number): number => Math.floor((length * part) / parts)
  const starts = [0]
  const runUps = [0]
  for (let first = 1; first < parts; first += AT_ONCE) {
    const some = Array.from({ length: Math.min(AT_ONCE, parts - first) }, (_, at) => first + at)
    const cuts = some.map((part) => survey.cutNear(ideal(part), ideal(part + 0.5)))
    const found = await Promise.all([...cuts, ...some.map((part) => survey.boundary(ideal(part) - runUp))])
    starts.push(...found.slice(0, some.length))
    runUps.push(...found.slice(some.length))
  }
  const offsets = [...starts, ...runUps].sort((a, b) => a - b)
  const marks = new Map((positions ? await survey.locate(offsets) : []).map((mark) => [mark.offset, mark]))
  return starts.map((start, part) => {
    const { line, col } = marks.get(start) ?? {}
    const end = starts[part + 1] ?? length
    return {
      start,
      end,
      ...outline,
      runUp: marks.get(runUps[part]) ?? unplaced(runUps[part]),
      ...(line && { line, col }),
    }
  })
}
