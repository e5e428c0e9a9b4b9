// Serves one file: the page starts a new worker for each scan.

import { expose } from 'comlink'
import { compile, type Lexer, type Position, type Spec } from 'spanlex'
import { indexFile } from 'spanlex/file'
import { checkSize, MAX_TOKEN, reasonOf } from '../lexing/file-faults.js'
import { FileRows, type List } from '../lexing/file-rows.js'
import { nameLabel, stackLabel } from '../lexing/labels.js'
import { parseSpec } from '../lexing/parse-spec.js'

const REPORT_MS = 100

export interface Progress {
  bytes: number
  milliseconds: number
  tokens: number
  lines: number
  errors: number
  /** By kind. */
  counts: number[]
  isDone: boolean
  encoding?: string
  /** Whether it was taken for UTF-16 by its look alone. */
  isGuess?: boolean
  malformed?: Position
  /** The modes still open, if a `push` has had no `pop`. */
  openModes?: string
  failure?: string
}

const progress: Progress = { bytes: 0, milliseconds: 0, tokens: 0, lines: 1, errors: 0, counts: [], isDone: false }
let rows: FileRows | undefined
let scanning: Promise<void>
let isCancelled = false
/** The scan waits for these. An answer takes many small reads, and each would otherwise queue behind a large one. */
const answers = new Set<Promise<unknown>>()

/** An error reaches the page as its message alone. */
async function answer<T>(question: (rows: FileRows) => Promise<T>): Promise<T | undefined> {
  if (!rows) return undefined
  const promise = question(rows)
  answers.add(promise)
  try {
    return await promise
  } catch (error) {
    throw new Error(reasonOf(error))
  } finally {
    answers.delete(promise)
  }
}

async function scan(spec: Spec, lexer: Lexer, file: Blob, encoding: string | undefined): Promise<void> {
  const started = performance.now()
  const stop = new AbortController()
  const note = (): void => {
    progress.milliseconds = performance.now() - started
    if (!rows) return
    const { length, lines, counts, mode, stack } = rows.index
    progress.lines = lines
    progress.tokens = length
    progress.errors = counts.$error
    progress.counts = lexer.types.map((type) => counts[type])
    progress.openModes = stack.length ? stackLabel({ mode, stack }) : undefined
  }
  try {
    checkSize(spec, file.size)
    const whole = await indexFile(lexer, file, {
      encoding,
      unmatched: 'token',
      maxPending: MAX_TOKEN,
      signal: stop.signal,
      onEncoding: (encoding, isGuess) => Object.assign(progress, { encoding, isGuess }),
      onMalformed({ line, col }) {
        progress.malformed = { line, col }
      },
      onBatch(_, index) {
        rows ??= new FileRows(index)
        rows.follow()
        return answers.size ? Promise.allSettled(answers) : undefined
      },
      onProgress(bytes) {
        progress.bytes = bytes
        note()
        if (isCancelled) stop.abort()
      },
    })
    // A file may give no batch.
    rows ??= new FileRows(whole)
    progress.isDone = true
  } catch (error) {
    if (!stop.signal.aborted) progress.failure = reasonOf(error)
  }
  note()
}

const api = {
  /** Starts the scan, and returns the token types. */
  open(source: string, file: Blob, encoding: string | undefined): string[] {
    const spec = parseSpec(source)
    const lexer = compile(spec)
    scanning = scan(spec, lexer, file, encoding)
    return lexer.types.map(nameLabel)
  },

  /** Answers in a moment, or when the scan ends. */
  async progress(): Promise<Progress> {
    await Promise.race([scanning, new Promise((resolve) => setTimeout(resolve, REPORT_MS))])
    return progress
  },

  /** The index keeps what it has. */
  cancel(): void {
    isCancelled = true
  },

  rows: (list: List, from: number, count: number) => answer((rows) => rows.rows(list, from, count)),
  rowAtLine: (line: number, among: number) => answer((rows) => rows.rowAtLine(line, among)),
  text: (from: number, to: number) => answer((rows) => rows.index.text(from, to)),
}

export type FileApi = typeof api
expose(api)
