// Reads the rows of a part that mapParts has cut: those that start in it, whole. Its seam is where its first row may start,
// and where the next part's does. That is the cut itself, unless the cut is inside a row.

import { type CutPart, isCutPart, type Outline, restartAt, Survey } from '../file/cuts.js'
import { changed } from '../file/errors.js'
import { encodingOfPart } from '../file/guessing.js'
import { readFile } from '../file/input.js'
import type { FilePart, Malformed, Seam } from '../file/types.js'
import { decode } from '../runtime/text/encoding.js'
import { Source } from '../runtime/text/source.js'
import { Loan } from '../runtime/tokens/arrays.js'
import { RecordError, type RowPlace, withLine } from './errors.js'
import type { Format } from './format.js'
import type { Job } from './job.js'
import { RowPass } from './pass.js'

/** How far from a cut a quote is looked for. */
const GLANCE = 1 << 14
/** A guess fails rather than read a row that is this much longer than its part. */
const OVERRUN = 1 << 20
/** The seam after a part that took all of a file. */
const PAST_ALL = { offset: Number.MAX_SAFE_INTEGER, line: Number.NaN }

/** JSON has no NaN. */
const saved = ({ offset, line }: RowPlace): RowPlace => ({ offset, line: line || 0 })
const restored = ({ offset, line }: RowPlace): RowPlace => ({ offset, line: line || Number.NaN })

/** The format, and where the rows start, from the top of the file. */
async function readTop(job: Job, encoding: string | undefined): Promise<RowPass> {
  const { file, plan, options } = job
  return readFile(file, { signal: options.signal, encoding }, async (input) => {
    const pass = new RowPass({ ...plan, to: 0, onMalformed: undefined }, input.encoding)
    await job.feed(pass, input)
    return pass
  })
}

/** In CSV, a cut is most likely inside quotes if a cell ends after the next quote that is not doubled. */
async function guessStart({ plan }: Job, { syntax }: Format, survey: Survey, cut: RowPlace): Promise<RowPlace> {
  if (syntax.kind !== 'csv') return cut
  const text = decode(await survey.read(cut.offset, cut.offset + GLANCE), true)
  const after = /(?<!")(?:"")*"([^"])/.exec(text)?.[1]
  if (!after || !`${syntax.separator[0]}\r\n`.includes(after)) return cut
  const rest = { source: new Source(`"${text}`, false, 0), isLast: false, longestRow: 2 * GLANCE }
  const { next, lineCount } = plan.reader.read(syntax, rest, 0, 1, new Loan(false))
  return next ? { offset: cut.offset + next - 1, line: cut.line + lineCount } : cut
}

/** Returns whether the user has let the pass run to its end. */
async function feedPart(job: Job, pass: RowPass, end: number, { size, encoding }: Outline): Promise<boolean> {
  const { file, options } = job
  const [from, to] = [pass.place.offset, end].map((offset) => Math.min(restartAt(offset, encoding).byte, size))
  return readFile(
    file,
    options,
    async (input) => {
      let goesOn = await job.feed(pass, input, to === size)
      if (goesOn && !pass.isOver && to < size) {
        const rest = { from: to, to: size, size, encoding }
        goesOn = await readFile(file, { signal: options.signal }, (more) => job.feed(pass, more), rest)
      }
      if (goesOn && !pass.isOver) throw changed(file)
      if (goesOn) input.finish()
      return goesOn
    },
    { from: Math.min(from, to), to, size, encoding },
  )
}

async function scanCut(job: Job, part: CutPart, encoding: string): Promise<Seam> {
  const { file, plan, options } = job
  const outline = { size: part.size as number, encoding, hasMark: false }
  const survey = new Survey(file, outline, options.signal)
  const isSure = !part.start || part.from !== undefined
  const top = part.start ? await readTop(job, encoding) : undefined
  let from = restored((part.from as RowPlace | undefined) ?? { offset: part.start, line: part.line ?? 0 })
  if (top && !isSure) {
    const body = { offset: top.place.offset, line: from.line && top.place.line }
    from = body.offset >= from.offset ? body : await guessStart(job, top.format as Format, survey, from)
  }
  const locate = async (offset: number): Promise<number> => (await survey.locate([offset]))[0].line
  let malformed: Malformed | undefined
  const pass = new RowPass(
    {
      ...plan,
      format: top?.format ?? plan.format,
      longestRow: isSure ? plan.longestRow : Math.min(plan.longestRow, part.end - part.start + OVERRUN),
      from,
      to: part.end,
      onMalformed: from.line ? plan.onMalformed : (found) => (malformed = found),
    },
    encoding,
  )
  const isWhole = await feedPart(job, pass, part.end, outline).catch(async (error) => {
    // A true error has its line even where no row has.
    const lacksLine = isSure && error instanceof RecordError && Number.isNaN(error.line)
    throw lacksLine ? withLine(error, await locate(error.offset)) : error
  })
  if (malformed) plan.onMalformed?.({ ...malformed, line: await locate(malformed.offset) })
  job.ended(pass)
  return { from: saved(from), ...(isWhole && { to: saved(pass.place) }) }
}

export async function scanPart(job: Job, part: FilePart): Promise<Seam> {
  if (!isCutPart(part))
    throw new TypeError('part must be one of those that mapParts gave. An index cuts between tokens.')
  const encoding = encodingOfPart(part, job.options.encoding)
  if (encoding) return scanCut(job, part, encoding)
  // This scan cannot start in the middle, so the first part takes all of the file.
  if (!part.start) return { from: null, ...((await job.scanWhole()) && { to: saved(PAST_ALL) }) }
  job.ended(await readTop(job, job.options.encoding))
  return { from: saved(PAST_ALL), to: saved(PAST_ALL) }
}
