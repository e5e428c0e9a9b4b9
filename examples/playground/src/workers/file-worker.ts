// Serves one file: the page starts a new worker for each scan.

import { expose } from 'comlink'
import { FileIndex } from '../lexing/file-index.js'
import { FileRows, type List, type Row } from '../lexing/file-rows.js'
import { messageOf, nameLabel, stackLabel } from '../lexing/labels.js'
import { parseSpec } from '../lexing/spec-text.js'
import { Tracer } from '../lexing/tracer.js'

const SLICE_MS = 100

export interface Progress {
  bytes: number
  milliseconds: number
  tokens: number
  errors: number
  counts: Float64Array
  isDone: boolean
  /** The modes still open, if a `push` has had no `pop`. */
  openModes?: string
  failure?: string
}

let index: FileIndex
let rows: FileRows
let reads: AsyncGenerator<void>
let started: number

const api = {
  /** Returns the token types. */
  open(source: string, file: Blob): string[] {
    index = new FileIndex(new Tracer(parseSpec(source)), file)
    rows = new FileRows(index)
    reads = index.build()
    started = performance.now()
    return index.tracer.types.map(nameLabel)
  },

  /** Scans for a moment. The page cancels a scan by not asking again, which leaves the index as it is. */
  async advance(): Promise<Progress> {
    const until = performance.now() + SLICE_MS
    let isDone = false
    let failure: string | undefined
    try {
      while (!isDone && performance.now() < until) isDone = (await reads.next()).done === true
    } catch (error) {
      failure = messageOf(error)
    }
    const { seen, tokens, errors, counts, state, tracer } = index
    const openModes = state.saved && stackLabel(state, tracer.modes)
    return {
      bytes: seen,
      milliseconds: performance.now() - started,
      tokens,
      errors,
      counts,
      isDone,
      openModes,
      failure,
    }
  },

  rows: (list: List, from: number, count: number): Promise<Row[]> => rows.rows(list, from, count),
  tokenAtLine: (line: number): Promise<number> => rows.tokenAtLine(line),
}

export type FileApi = typeof api
expose(api)
