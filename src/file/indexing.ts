// Makes an index: one scan that counts the tokens, and keeps one of its pauses every so often as a checkpoint.

import type { Lexer } from '../contract/lexer.js'
import type { NameOf, Tokens } from '../contract/tokens.js'
import { programOf } from '../runtime/scan/lexer.js'
import { isReported, resolve, type Settings } from '../runtime/scan/settings.js'
import { movedAnchor } from '../runtime/text/backlog.js'
import type { TokenList } from '../runtime/tokens/tokens.js'
import { ERROR_ACTION } from '../table/layout.js'
import { stateAt } from '../table/state.js'
import { historyStart } from './backlog.js'
import { type Checkpoint, checkpoint, Stacks, stepFor } from './checkpoints.js'
import { fileError, isName } from './errors.js'
import { FILE_START, HostDecoder } from './host-decoder.js'
import { type FileInput, readFile } from './input.js'
import { isBlob } from './open.js'
import { choicesOf } from './parts.js'
import { type Listener, Pass } from './pass.js'
import { fullPath } from './paths.js'
import { type Findings, Index } from './queries.js'
import { Restarts } from './restarts.js'
import { Tally } from './tally.js'
import type { FileIndex, FileSource, IndexFileOptions, Malformed } from './types.js'

class Recorder implements Listener {
  readonly step: number
  readonly signal: AbortSignal | undefined
  readonly pass: Pass
  readonly index: Index
  private readonly findings: Findings
  private readonly tally: Tally
  private readonly stacks = new Stacks()
  private readonly restarts?: Restarts
  /** The last checkpoint that will stay. One after it only shows how far the pass has come. */
  private kept?: Checkpoint = undefined

  constructor(
    private readonly settings: Settings,
    file: FileSource,
    { size, encoding }: FileInput,
    private readonly options: IndexFileOptions,
  ) {
    const { program } = settings
    const counts = new Float64Array(program.grammar.types.length)
    this.step = stepFor(size)
    this.signal = options.signal
    this.findings = {
      size,
      encoding,
      settings: choicesOf(options),
      malformed: undefined,
      points: [],
      counts,
      isDone: false,
    }
    this.index = new Index(settings, file, this.findings)
    this.tally = new Tally(program)
    this.pass = new Pass(settings, encoding, this)
    if (this.pass.decoder instanceof HostDecoder) this.restarts = new Restarts(this.pass.decoder)
  }

  onBatch(tokens: Tokens): unknown {
    this.tally.add((tokens as TokenList).spans)
    return this.options.onBatch?.(tokens, this.index)
  }

  onMalformed(malformed: Malformed): void {
    this.findings.malformed = this.pass.malformed
    this.options.onMalformed?.(malformed)
  }

  onPause(): void {
    const { pass, settings } = this
    const { state } = pass.scanner
    const anchor = movedAnchor(pass.backlog.anchor, pass.backlog.base)
    const unit = historyStart(anchor)
    this.restarts?.follow()
    const restart = this.restarts?.before(unit) ?? { byte: unit, unit, primer: '' }
    // Inside a long token, each pause has the same state.
    if (state.spanStart <= (this.findings.points.at(-1)?.spanStart ?? 0)) return
    // This scan has lost the start of the unmatched run, and a later one may ask for it.
    if (state.isInError && settings.unmatched === 'token' && !isReported(settings, ERROR_ACTION)) return
    const point = checkpoint(
      { ...state, stack: this.stacks.share(state.stack) },
      anchor,
      restart,
      pass,
      this.tally.total,
    )
    this.put(point)
    if (pass.byte - (this.kept?.bytesSeen ?? 0) >= this.step) this.kept = point
  }

  /** After the last token. */
  finish(): void {
    const { pass } = this
    const end = { offset: pass.seen, ...pass.position(pass.seen) }
    this.put(checkpoint(stateAt(pass.seen, pass.scanner.state), end, FILE_START, pass, this.tally.total))
    this.findings.isDone = true
  }

  private put(point: Checkpoint): void {
    const { points, counts } = this.findings
    if (points.at(-1) !== this.kept) points.pop()
    points.push(point)
    this.tally.pourInto(counts)
  }
}

/** Scans a file once, so that any of its lines can be read later, and so that it can be split. */
export async function indexFile<T extends string, K, M extends string, Mode extends string, Type extends string>(
  lexer: Lexer<T, K, M>,
  file: FileSource,
  options: IndexFileOptions<NameOf<M, Mode>, NameOf<T, Type> | '$error', T, K> = {},
): Promise<FileIndex<T, K>> {
  const settings = resolve(programOf(lexer as Lexer), { ...options, encoding: undefined })
  if (!isName(file) && !isBlob(file)) throw new TypeError('An index needs a Blob, a path or a file URL')
  const lasting = isName(file) ? fullPath(file) : file
  const work = async (input: FileInput): Promise<unknown> => {
    const recorder = new Recorder(settings, lasting, input, options as IndexFileOptions)
    const { pass, index } = recorder
    await pass.run(input, false).finally(() => pass.scanner.close())
    if (pass.isStopped) return index
    if (pass.byte !== input.size) throw fileError('changed', file, 'changed while it was being indexed')
    recorder.finish()
    return index
  }
  return readFile(file, { ...options, mustSeek: true }, work) as Promise<FileIndex<T, K>>
}
