// Where the three readers meet.

import type { ByteStream, FileSource } from '../file/types.js'
import { RowReader } from '../runtime/tokens/cells.js'
import { checkTexts, type Format, type FormatReader } from './format.js'
import { Job } from './job.js'
import { scanPart } from './parts.js'
import type { LinesOptions, OnRows, RecordResult } from './types.js'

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
  const reader = await RowReader.start()
  const job = new Job(file, onRows, options, format, reader)
  try {
    if (options.part === undefined) {
      await job.scanWhole()
      return job.result
    }
    const seam = await scanPart(job, options.part)
    return { ...job.result, seam }
  } finally {
    reader.forget()
  }
}
