// Serves one file: the page starts a new worker for each scan.

import { expose } from 'comlink'
import { compile, type Lexer, type Position } from 'spanlex'
import { indexFile } from 'spanlex/file'
import { FileRows, type List, type Row } from '../lexing/file-rows.js'
import { messageOf, nameLabel, stackLabel } from '../lexing/labels.js'
import { parseSpec } from '../lexing/parse-spec.js'

const REPORT_MS = 100
/** It bounds memory, whatever the file holds. */
const MAX_TOKEN = 32 << 20

export interface Progress {
  bytes: number
  milliseconds: number
  tokens: number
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

const progress: Progress = { bytes: 0, milliseconds: 0, tokens: 0, errors: 0, counts: [], isDone: false }
let rows: FileRows | undefined
let scanning: Promise<void>
let isCancelled = false
/** The scan waits for these. An answer takes many small reads, and each would otherwise queue behind a large one. */
const answers = new Set<Promise<unknown>>()

function answer<T>(promise: Promise<T>): Promise<T> {
  answers.add(promise)
  return promise.finally(() => answers.delete(promise))
}

async function scan(lexer: Lexer, file: Blob, encoding: string | undefined): Promise<void> {
  const started = performance.now()
  const stop = new AbortController()
  const note = (): void => {
    progress.milliseconds = performance.now() - started
    if (!rows) return
    const { length, counts, mode, stack } = rows.index
    progress.tokens = length
    progress.errors = counts.$error
    progress.counts = lexer.types.map((type) => counts[type])
    progress.openModes = stack.length ? stackLabel({ mode, stack }) : undefined
  }
  try {
    await indexFile(lexer, file, {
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
    progress.isDone = true
  } catch (error) {
    if (!stop.signal.aborted) progress.failure = messageOf(error)
  }
  note()
}

const api = {
  /** Starts the scan, and returns the token types. */
  open(source: string, file: Blob, encoding: string | undefined): string[] {
    const lexer = compile(parseSpec(source))
    scanning = scan(lexer, file, encoding)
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

  rows: async (list: List, from: number, count: number): Promise<Row[]> =>
    rows ? answer(rows.rows(list, from, count)) : [],
  tokenAtLine: async (line: number): Promise<number> => (rows ? answer(rows.tokenAtLine(line)) : 0),
}

export type FileApi = typeof api
expose(api)
