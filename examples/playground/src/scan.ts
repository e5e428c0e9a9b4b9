// The open file and its worker.

import { signal } from '@preact/signals'
import { suggest } from './entries.js'
import { exampleFor } from './examples.js'
import { UNREADABLE } from './lexing/file-faults.js'
import type { List, Row } from './lexing/file-rows.js'
import { GLANCE } from './lexing/internals.js'
import { type Outcome, Thread } from './runner.js'
import { spec, tab } from './state.js'
import type { FileApi, Progress } from './workers/file-worker.js'

/** For any one answer from the worker, not for the whole scan. */
const PATIENCE = 60

export class Scan {
  private static count = 0
  readonly id = Scan.count++
  readonly types = signal<readonly string[]>([])
  readonly progress = signal<Progress>()
  readonly status = signal<'Scanning' | 'Done' | 'Cancelled' | 'Stopped'>('Scanning')
  readonly failure = signal<string>()
  /** The text of the first bytes. */
  readonly head = signal('')
  /** Settles when `progress` or `status` is next set. */
  nextReport?: Promise<unknown>
  private readonly thread = new Thread<FileApi>('file-worker.js')

  constructor(
    readonly file: File,
    readonly spec: string,
    /** Absent if the file is to tell. */
    readonly encoding: string | undefined,
  ) {}

  async start(): Promise<void> {
    // If it cannot be read, the scan will say so.
    this.file
      .slice(0, GLANCE)
      .text()
      .then(
        (head) => {
          this.head.value = head
        },
        () => {},
      )
    const opened = await this.thread.run((api) => api.open(this.spec, this.file, this.encoding), PATIENCE)
    if (!opened.value) return this.fail(`The spec could not be compiled: ${opened.failure}`)
    this.types.value = opened.value
    while (this.status.value === 'Scanning') {
      this.nextReport = this.report()
      await this.nextReport
    }
  }

  /** What has been scanned can still be browsed. */
  cancel(): void {
    this.status.value = 'Cancelled'
    if (this.progress.value) this.thread.run((api) => api.cancel(), PATIENCE)
    else this.thread.end()
  }

  close(): void {
    this.cancel()
    this.thread.end()
  }

  async rows(list: List, from: number, count: number): Promise<Row[]> {
    return this.answer(await this.thread.run((api) => api.rows(list, from, count), PATIENCE)) ?? []
  }

  /** Of the tokens that the page knows of. The worker may be further on. */
  async rowAtLine(line: number): Promise<Row | undefined> {
    const { tokens = 0, lines = 0 } = this.progress.value ?? {}
    if (line > lines) return undefined
    return this.answer(await this.thread.run((api) => api.rowAtLine(line, tokens), PATIENCE))
  }

  async text({ start, end }: Row): Promise<string | undefined> {
    return this.answer(await this.thread.run((api) => api.text(start, end), PATIENCE))
  }

  private async report(): Promise<void> {
    const { value, failure } = await this.thread.run((api) => api.progress(), PATIENCE)
    if (this.status.value !== 'Scanning') return
    if (!value) return this.fail(`The scan failed: ${failure}`)
    this.progress.value = value
    if (value.failure) this.fail(value.failure)
    if (value.isDone) this.status.value = 'Done'
  }

  private answer<T>({ value, failure }: Outcome<T>): T | undefined {
    if (failure) this.failure.value = failure === UNREADABLE ? failure : `The file could not be read again: ${failure}`
    return value
  }

  private fail(message: string): void {
    if (this.status.value !== 'Scanning') return
    this.status.value = 'Stopped'
    this.failure.value = message
  }
}

export const scan = signal<Scan>()

export function closeFile(): void {
  scan.value?.close()
  scan.value = undefined
}

export function scanFile(file: File, encoding?: string): void {
  scan.value?.close()
  scan.value = new Scan(file, spec.value, encoding)
  scan.value.start()
  tab.value = 'File'
}

export function openFile(file: File): void {
  const example = exampleFor(file)
  if (example) suggest(example)
  scanFile(file)
}

/** Every part is the same Blob, so the browser holds about 4 MB whatever the size. */
export function repeatedFile(sample: string, size: number): File {
  const part = new Blob([sample.repeat(Math.ceil(4e6 / sample.length))])
  return new File(new Array<Blob>(Math.ceil(size / part.size)).fill(part), 'The text, repeated')
}
