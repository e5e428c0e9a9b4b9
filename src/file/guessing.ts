// Scans a part that mapParts has cut.
//
// A part ends as a stream pauses: with the tokens that the text up to its end makes certain. Its seam is the checkpoint there.
// The next part guesses that checkpoint by a run-up, a short scan of the text before its start, which mostly falls into step
// with the true one. So a guess never reads past its part's end, however wrong it is. A part that is run again has the
// true checkpoint, and reads on through a token that no run-up could span. No text is then scanned more than twice.

import { LexError } from '../contract/errors.js'
import type { Settings } from '../runtime/scan/settings.js'
import { movedAnchor } from '../runtime/text/backlog.js'
import { unitAt } from '../runtime/text/encoding.js'
import { type Anchor, Source } from '../runtime/text/source.js'
import { isSameState, stateAt } from '../table/state.js'
import { historyStart } from './backlog.js'
import { type Checkpoint, checkpoint } from './checkpoints.js'
import { type CutPart, type Landmark, type Outline, RUN_UP, restartAt, Survey } from './cuts.js'
import { givenEncoding, unitBytes } from './encodings.js'
import { changed } from './errors.js'
import { readFile } from './input.js'
import { type Named, named, numbered } from './parts.js'
import { type Listener, Pass, scanWhole } from './pass.js'
import type { ByteStream, FileOptions, FileResult, FileSource, Malformed } from './types.js'

/** Beside the whole run-up, those from the first line start within these many units of the part. Two that agree win. */
const SHORT_RUN_UPS = [1 << 13, 1 << 10]

/** A seam's `to` at the end of the file. */
interface Ending extends Pick<FileResult, 'mode' | 'stack'> {
  readonly isEnd: true
}

/** The encoding in which a scan with this option reads the file, if its parts hold for that one too. */
export function encodingOfPart({ encoding, hasMark }: CutPart, label: string | undefined): string | undefined {
  const given = givenEncoding(label)
  if (!encoding || !given || given === encoding || (hasMark && given !== 'latin1')) return encoding
  return unitBytes(encoding) === 1 && unitBytes(given) === 1 && given !== 'utf-8' ? given : undefined
}

class PartScan {
  private readonly survey: Survey
  private readonly outline: Outline

  constructor(
    private readonly settings: Settings,
    private readonly file: FileSource | ByteStream,
    private readonly options: FileOptions,
    private readonly part: CutPart,
    private readonly encoding: string,
  ) {
    this.outline = { size: part.size as number, encoding, hasMark: Boolean(part.hasMark) && encoding === part.encoding }
    this.survey = new Survey(file, this.outline, options.signal)
  }

  async run(listener: Listener): Promise<FileResult> {
    const { settings, file, options, part, encoding, survey } = this
    const { program } = settings
    const { size } = this.outline
    const known = part.from as Named | Ending | undefined
    const isLast = part.end >= survey.length
    if (known && ('isEnd' in known || (known.seen >= part.end && !isLast))) return emptyPart(known, encoding)
    const from = known ? numbered(program, known) : await this.guess()
    const isSure = known !== undefined || !part.start
    let malformed: Malformed | undefined
    const onMalformed = from.line ? listener.onMalformed : (found: Malformed) => (malformed = found)
    const pass = new Pass(settings, encoding, { ...listener, onMalformed }, from)
    const range = { from: from.byte, to: Math.min(restartAt(part.end, encoding).byte, size), size, encoding }
    const canEnd = (): boolean => !isSure || pass.seen - pass.scanner.state.spanStart <= RUN_UP
    let isEnd = false
    try {
      await readFile(
        file,
        options,
        async (input) => {
          await pass.feed(input)
          const rest = { ...range, from: range.to, to: size }
          if (!pass.isStopped && !isLast && !canEnd())
            await readFile(file, { signal: options.signal }, (more) => pass.feed(more, canEnd), rest)
          isEnd = isLast || !canEnd()
          if (!pass.isStopped && pass.byte < (isEnd ? size : range.to)) throw changed(file)
          if (isEnd) await pass.finish()
          if (!pass.isStopped) input.finish()
        },
        range,
      )
    } catch (error) {
      // A true error has its line even where no token has. Any other will be met again, or not at all.
      if (from.line || !isSure || !(error instanceof LexError) || !pass.scanner.fault) throw error
      const { backlog } = pass
      backlog.asSource().anchor = movedAnchor(await this.locate(backlog.base + backlog.anchor.offset), -backlog.base)
      pass.scanner.raise()
    } finally {
      pass.scanner.close()
    }
    if (malformed) {
      const { line, col } = await this.locate(malformed.offset)
      pass.malformed = { line, col }
      listener.onMalformed?.({ ...malformed, line, col })
    }
    const { mode, stack } = pass.result
    const to = isEnd ? { isEnd, mode, stack } : named(program, this.checkpointOf(pass))
    return { ...pass.result, seam: { from: named(program, from), ...(!pass.isStopped && { to }) } }
  }

  private async locate(offset: number): Promise<Anchor> {
    return this.anchorAt((await this.survey.locate([offset]))[0])
  }

  private anchorAt({ offset, line, col, lineStart }: Landmark): Anchor {
    if (!line) return { offset, line, col }
    const hidesMark = line === 1 && offset > 0 && this.outline.hasMark && !this.settings.keepBom
    return { offset, line, col: (this.encoding === 'utf-8' ? col : offset - lineStart + 1) - Number(hidesMark) }
  }

  private checkpointOf(pass: Pass): Checkpoint {
    const anchor = movedAnchor(pass.backlog.anchor, pass.backlog.base)
    return checkpoint(pass.scanner.state, anchor, restartAt(historyStart(anchor), this.encoding), pass, 0)
  }

  /** As if the text began there. */
  private startAt(anchor: Anchor): Checkpoint {
    const restart = restartAt(historyStart(anchor), this.encoding)
    return checkpoint(stateAt(anchor.offset, this.settings), anchor, restart, { seen: 0, byte: 0 }, 0)
  }

  private async guess(): Promise<Checkpoint> {
    const { settings, file, part, encoding } = this
    const first = this.anchorAt(part.runUp)
    if (!part.start) return this.startAt(first)
    const starts = [first]
    const units = await this.survey.read(first.offset, part.start)
    const source = new Source(units, encoding === 'latin1', 0, { ...first, offset: 0 })
    // A run-up from the start of the file is no guess.
    for (const length of first.offset ? SHORT_RUN_UPS : []) {
      let at = units.length - length
      while (at > 0 && at < units.length && unitAt(units, at - 1) !== 10) at++
      if (at > 0 && at < units.length)
        starts.push({ ...(first.line ? source.position(at) : first), offset: first.offset + at })
    }
    const unmatched = settings.unmatched === 'throw' ? 'skip' : settings.unmatched
    const { signal } = this.options
    const guesses: Checkpoint[] = []
    for (const start of starts) {
      const pass = new Pass(
        { ...settings, unmatched, maxPending: Infinity },
        encoding,
        { onBatch() {} },
        this.startAt(start),
      )
      const range = { from: pass.byte, to: restartAt(part.start, encoding).byte, size: this.outline.size, encoding }
      await readFile(file, { signal }, (input) => pass.feed(input), range).finally(() => pass.scanner.close())
      guesses.push(this.checkpointOf(pass))
    }
    const [long, short, shorter] = guesses
    return shorter && isSameState(short, shorter) && !(long.stack && !short.stack) ? short : long
  }
}

function emptyPart(from: Named | Ending, encoding: string): FileResult {
  return { mode: from.mode, stack: from.stack, encoding, malformed: undefined, seam: { from, to: from } }
}

export async function scanCutPart(
  settings: Settings,
  file: FileSource | ByteStream,
  listener: Listener,
  options: FileOptions,
  part: CutPart,
): Promise<FileResult> {
  const encoding = encodingOfPart(part, options.encoding)
  if (encoding && !settings.program.engine.hosts)
    return new PartScan(settings, file, options, part, encoding).run(listener)
  // This scan cannot start in the middle, so the first part takes all of the file, and the others are run again as empty ones.
  if (part.start) {
    const from = (part.from as Ending | undefined) ?? { isEnd: true, mode: '', stack: [] }
    return emptyPart(from, givenEncoding(options.encoding) ?? (part.encoding as string))
  }
  const { result, isStopped } = await scanWhole(settings, file, listener, options)
  const to: Ending = { isEnd: true, mode: result.mode, stack: result.stack }
  return { ...result, seam: { from: null, ...(!isStopped && { to }) } }
}
