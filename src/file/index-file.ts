// Makes an index: one scan that counts the tokens, and keeps one of its pauses every so often as a checkpoint.

import type { Lexer } from '../contract/lexer.js'
import type { NameOf, Tokens } from '../contract/tokens.js'
import { programOf } from '../runtime/scan/lexer.js'
import type { Scanner } from '../runtime/scan/scanner.js'
import { type Checkpoint, checkpoint, Stacks, stepFor } from './checkpoints.js'
import { type Decoder, FILE_START } from './decoder.js'
import { type Findings, Index } from './file-index.js'
import { historyStart } from './lender.js'
import { checkSeekable, fileError, isBlob, isName, reading } from './open.js'
import { settingsOf } from './parts.js'
import { Pass, type Watcher } from './pass.js'
import { fullPath } from './paths.js'
import { Restarts } from './restarts.js'
import { Tally } from './tally.js'
import { Transcoder } from './transcode.js'
import type { FileIndex, FileOptions, FileSource, IndexFileOptions } from './types.js'

class Recorder implements Watcher {
  readonly step: number
  private readonly stacks = new Stacks()
  private restarts?: Restarts = undefined
  /** The last checkpoint that will stay. One after it only shows how far the pass has come. */
  private kept?: Checkpoint = undefined

  /** `tally` runs ahead of the findings. `losesRuns` is for a scan that drops unmatched text which a later one may ask for. */
  constructor(
    private readonly pass: Pass,
    private readonly findings: Findings,
    private readonly tally: Tally,
    private readonly losesRuns: boolean,
  ) {
    this.step = stepFor(findings.size)
  }

  paused(decoder: Decoder, bytes: number): void {
    if (decoder instanceof Transcoder) {
      this.restarts ??= new Restarts(decoder)
      this.restarts.follow()
    }
    const { pause } = this.pass.lender
    if (!pause) return
    const unit = historyStart(pause)
    const restart = this.restarts?.before(unit) ?? { byte: unit, unit, primer: '' }
    // Inside a long token, each pause has the same place.
    const last = this.findings.points.at(-1)
    if (pause.spanStart <= (last?.spanStart ?? 0) || (pause.isInError && this.losesRuns)) return
    const point = checkpoint({ ...pause, stack: this.stacks.share(pause.stack) }, restart, bytes, this.tally.total)
    this.put(point)
    if (bytes - (this.kept?.bytesSeen ?? 0) >= this.step) this.kept = point
  }

  /** After the last token. */
  finish(): void {
    const { lender, bytes } = this.pass
    const { seen } = lender
    const { mode, stack } = lender.scan.scanner as Scanner
    const end = { spanStart: seen, matchStart: seen, isInError: false, mode, stack, offset: seen, seen }
    this.put(checkpoint({ ...end, ...lender.position(seen) }, FILE_START, bytes, this.tally.total))
    this.findings.isDone = true
  }

  private put(point: Checkpoint): void {
    const { points } = this.findings
    if (points.at(-1) !== this.kept) points.pop()
    points.push(point)
    this.findings.counts.set(this.tally.counts)
  }
}

/** Scans a file once, so that any of its lines can be read later, and so that it can be split. */
export async function indexFile<T extends string, K, M extends string, Mode extends string, Type extends string>(
  lexer: Lexer<T, K, M>,
  file: FileSource,
  options: IndexFileOptions<NameOf<M, Mode>, NameOf<T, Type> | '$error', T, K> = {},
): Promise<FileIndex<T, K>> {
  const program = programOf(lexer as Lexer)
  if (!isName(file) && !isBlob(file)) throw new TypeError('An index needs a Blob, a path or a file URL')
  const tally = new Tally(program)
  const findings: Findings = {
    size: 0,
    encoding: 'utf-8',
    malformed: undefined,
    points: [],
    counts: tally.counts.slice(),
    isDone: false,
  }
  const { onBatch, onEncoding, onMalformed, signal, unmatched } = options
  const { only }: FileOptions = options
  const take = (tokens: Tokens): unknown => {
    tally.add(tokens)
    return onBatch?.(tokens as Tokens<T, K>, index)
  }
  const pass = new Pass(program, file, take, {
    ...options,
    onEncoding(encoding, isGuess) {
      findings.encoding = encoding
      onEncoding?.(encoding, isGuess)
    },
    onMalformed(malformed) {
      findings.malformed = pass.malformed
      onMalformed?.(malformed)
    },
  })
  const index = new Index(
    program,
    isName(file) ? fullPath(file) : file,
    settingsOf(options),
    findings,
  ) as unknown as FileIndex<T, K>
  const range = (size: number): [number, number] => {
    checkSeekable(file, size)
    findings.size = size
    return [0, Infinity]
  }
  try {
    await reading(file, range, signal, async (reader, size) => {
      const recorder = new Recorder(pass, findings, tally, unmatched === 'token' && only?.includes('$error') === false)
      pass.watcher = recorder
      await pass.run(reader, size)
      if (pass.isStopped) return
      if (pass.bytes !== size) throw fileError('changed', file, 'changed while it was being indexed')
      recorder.finish()
    })
    return index
  } finally {
    pass.lender.leave()
  }
}
