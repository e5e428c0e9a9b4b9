// The open file and its worker.

import { signal } from '@preact/signals'
import { EXAMPLES } from './examples.js'
import type { List, Row } from './lexing/file-rows.js'
import { type Outcome, Thread } from './runner.js'
import { example, setWork, spec, tab, text } from './state.js'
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
  private readonly thread = new Thread<FileApi>('file-worker.js')

  constructor(
    readonly file: File,
    readonly spec: string,
    /** Absent if the file is to tell. */
    readonly encoding: string | undefined,
  ) {}

  async start(): Promise<void> {
    const opened = await this.thread.run((api) => api.open(this.spec, this.file, this.encoding), PATIENCE)
    if (!opened.value) return this.fail(`The spec could not be compiled: ${opened.failure}`)
    this.types.value = opened.value
    while (this.status.value === 'Scanning') {
      const { value, failure } = await this.thread.run((api) => api.progress(), PATIENCE)
      if (this.status.value !== 'Scanning') return
      if (!value) return this.fail(`The scan failed: ${failure}`)
      this.progress.value = value
      if (value.failure) this.fail(value.failure)
      if (value.isDone) this.status.value = 'Done'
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

  async tokenAtLine(line: number): Promise<number | undefined> {
    return this.answer(await this.thread.run((api) => api.tokenAtLine(line), PATIENCE))
  }

  private answer<T>({ value, failure }: Outcome<T>): T | undefined {
    if (failure !== undefined) this.failure.value = `The file could not be read again: ${failure}`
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

/** Changes to the example for the file's extension, unless that would lose an edit. */
export function openFile(file: File): void {
  const extension = file.name.slice(file.name.lastIndexOf('.') + 1).toLowerCase()
  const fitting = EXAMPLES.find(({ extensions }) => extensions.includes(extension))
  if (fitting && example.value?.text === text.value) setWork(fitting)
  scanFile(file)
}

/** Every part is the same Blob, so the browser holds about 4 MB whatever the size. */
export function repeatedFile(sample: string, size: number): File {
  const part = new Blob([sample.repeat(Math.ceil(4e6 / sample.length))])
  return new File(new Array<Blob>(Math.ceil(size / part.size)).fill(part), 'The text, repeated')
}
