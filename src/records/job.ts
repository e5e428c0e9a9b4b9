// One call of a reader: it feeds passes from the file, calls the user with what they find, and keeps the counts.

import { STOP } from '../contract/lexer.js'
import type { Position } from '../contract/tokens.js'
import { NO_BYTES } from '../file/bytes.js'
import { type FileInput, readFile } from '../file/input.js'
import type { ByteStream, FileSource } from '../file/types.js'
import { abortable } from '../runtime/scan/chunks.js'
import type { RowReader } from '../runtime/tokens/cells.js'
import { Batch } from './batch.js'
import { Numbers } from './column.js'
import type { Format, FormatReader } from './format.js'
import { type Plan, RowPass, type Step } from './pass.js'
import type { LinesOptions, OnRows, RecordResult } from './types.js'

/** A row must fit in the reader's memory, four times over if it is a string. */
const MAX_PENDING = 2 ** 28

/** A stack trace is most of the cost of a bad row, and a file may have millions. */
function withoutStack<E>(make: () => E): E {
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit')
  if (typeof limit !== 'number') return make()
  Reflect.set(Error, 'stackTraceLimit', 0)
  try {
    return make()
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit)
  }
}

export class Job {
  /** For all of the file. */
  readonly plan: Plan
  private rows = 0
  private badRows = 0
  private malformed?: Position = undefined
  private encoding = ''
  private columns: string[] = []

  constructor(
    readonly file: FileSource | ByteStream,
    private readonly onRows: OnRows,
    readonly options: LinesOptions,
    format: Format | FormatReader,
    reader: RowReader,
  ) {
    this.plan = {
      reader,
      format,
      numbers: new Numbers(options.decimal, options.missing),
      longestRow: Math.min(options.maxPending ?? MAX_PENDING, MAX_PENDING),
      from: { offset: 0, line: 1 },
      to: Infinity,
      onMalformed: (found) => {
        this.malformed = { line: found.line, col: found.col }
        options.onMalformed?.(found)
      },
    }
  }

  get result(): RecordResult {
    const { encoding, malformed, rows, badRows, columns } = this
    return { encoding, malformed, rows, badRows, columns }
  }

  /** Returns false if the user has stopped it, as `feed` does. */
  scanWhole(): Promise<boolean> {
    return readFile(this.file, this.options, async (input) => {
      const pass = new RowPass(this.plan, input.encoding)
      const isWhole = await this.feed(pass, input)
      if (isWhole) input.finish()
      this.ended(pass)
      return isWhole
    })
  }

  /** It waits only for a promise, since any `await` costs as much as many rows. */
  async feed(pass: RowPass, input: FileInput, endsFile = true): Promise<boolean> {
    const { signal } = this.options
    for (let bytes: Uint8Array | undefined = NO_BYTES; bytes && !pass.isOver; ) {
      bytes = await input.read()
      for (const step of pass.write(bytes ?? NO_BYTES, !bytes && endsFile)) {
        let answer = this.take(step)
        if (typeof Object(answer).then === 'function') answer = await abortable(answer, signal)
        if (answer === STOP) return false
        signal?.throwIfAborted()
      }
    }
    return true
  }

  ended({ encoding, format }: RowPass): void {
    this.encoding = encoding
    this.columns = [...(format as Format).columns]
  }

  private take(step: Step): unknown {
    const { onRows } = this
    const { onBadRow } = this.options
    if (step instanceof Batch) {
      this.rows += step.length
      return onRows(step)
    }
    if (!onBadRow) throw step()
    this.badRows++
    return onBadRow(withoutStack(step))
  }
}
