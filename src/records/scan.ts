// What the three readers share: the options, the file, and the calls to the user.

import { STOP } from '../contract/lexer.js'
import type { Position } from '../contract/tokens.js'
import { NO_BYTES } from '../file/bytes.js'
import { type FileInput, readFile } from '../file/input.js'
import type { ByteStream, FileSource, Malformed } from '../file/types.js'
import { abortable } from '../runtime/scan/chunks.js'
import { RowReader } from '../runtime/tokens/cells.js'
import { Batch } from './batch.js'
import { Numbers } from './column.js'
import { checkTexts, type Format, type FormatReader } from './format.js'
import { RowPass, type Step } from './pass.js'
import type { LinesOptions, OnRows, RecordResult } from './types.js'

const MAX_PENDING = 2 ** 28

/** Returns whether the pass ran to its end. It waits only for a promise, since any `await` costs as much as many rows. */
async function drive(
  pass: RowPass,
  input: FileInput,
  take: (step: Step) => unknown,
  signal?: AbortSignal,
): Promise<boolean> {
  for (let isLast = false; !isLast && !pass.isOver; ) {
    const bytes = await input.read()
    isLast = !bytes
    for (const step of pass.write(bytes ?? NO_BYTES, isLast)) {
      let answer = take(step)
      if (typeof Object(answer).then === 'function') answer = await abortable(answer, signal)
      if (answer === STOP) return false
      signal?.throwIfAborted()
    }
  }
  return true
}

function checkOptions(onRows: OnRows, { onBadRow, maxPending, missing, decimal }: LinesOptions): void {
  if (typeof onRows !== 'function') throw new TypeError('onRows must be a function, which is called with each batch')
  if (onBadRow !== undefined && typeof onBadRow !== 'function') throw new TypeError('onBadRow must be a function')
  if (maxPending !== undefined && !(maxPending >= 0))
    throw new RangeError(`maxPending must be a size, not ${maxPending}`)
  if (decimal !== undefined && decimal !== '.' && decimal !== ',') {
    throw new RangeError(`decimal must be '.' or ',', not ${decimal}`)
  }
  checkTexts('missing', missing)
}

/** Without `decimal`, the format has no such option. */
export async function scanRecords(
  file: FileSource | ByteStream,
  onRows: OnRows,
  options: LinesOptions,
  format: Format | FormatReader,
): Promise<RecordResult> {
  checkOptions(onRows, options)
  const { onBadRow, signal } = options
  let [rows, badRows] = [0, 0]
  let malformed: Position | undefined
  function take(step: Step): unknown {
    if (step instanceof Batch) {
      rows += step.length
      return onRows(step)
    }
    if (!onBadRow) throw step
    badRows++
    return onBadRow(step)
  }
  const plan = {
    reader: await RowReader.start(),
    format,
    numbers: new Numbers(options.decimal, options.missing),
    longestRow: Math.min(options.maxPending ?? MAX_PENDING, MAX_PENDING),
    from: { offset: 0, line: 1 },
    to: Infinity,
    onMalformed(found: Malformed): void {
      malformed = { line: found.line, col: found.col }
      options.onMalformed?.(found)
    },
  }
  return readFile(file, options, async (input) => {
    const pass = new RowPass(plan, input.encoding)
    if (await drive(pass, input, take, signal)) input.finish()
    return { encoding: input.encoding, malformed, rows, badRows, columns: (pass.format as Format).columns }
  }).finally(() => plan.reader.forget())
}
