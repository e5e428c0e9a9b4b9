// Runs a task on each part of a file, all at once, and then again on each part that began from a wrong guess.

import { abortable } from '../runtime/scan/chunks.js'
import { type CutPart, cutFile, RUN_UP } from './cuts.js'
import { changed } from './errors.js'
import { stampOf } from './open.js'
import type { ByteStream, FilePart, FileSource, MapPartsOptions, PartResult, Seam } from './types.js'

type Task<V> = (part: FilePart) => PartResult<V> | PromiseLike<PartResult<V>>

/** Keys are sorted, since a queue may store JSON in an order of its own. */
function canonical(value: unknown): string | undefined {
  const isRecord = (item: unknown): item is object => item instanceof Object && !Array.isArray(item)
  const sorted = (_: string, item: unknown): unknown =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item
  return JSON.stringify(value, sorted)
}

function seamOf(result: PartResult<unknown> | undefined): Seam {
  if (result?.seam && 'from' in Object(result.seam)) return result.seam
  throw new TypeError('A task must scan with the option `part`, and return { seam, value } with the seam of that scan')
}

async function joinParts<V>(parts: readonly CutPart[], task: Task<V>, signal: AbortSignal | undefined): Promise<V[]> {
  const run = async (part: CutPart): Promise<PartResult<V>> => task(part)
  signal?.throwIfAborted()
  // A guess can make a task fail. Nothing is guessed for the first part.
  const guessed = parts.map((part, index) => run(part).catch((error) => (index ? null : Promise.reject(error))))
  const values: V[] = []
  let state: unknown
  for (const [index, part] of parts.entries()) {
    let result = await abortable(guessed[index], signal)
    const fits = (): boolean => !index || canonical(seamOf(result ?? undefined).from) === canonical(state)
    if (index && (result === null || !fits())) result = await abortable(run({ ...part, from: state }), signal)
    if (!fits()) throw new TypeError('A task must scan the very part that it is given, each time that it is run')
    state = seamOf(result ?? undefined).to
    values.push((result as PartResult<V>).value)
    if (state === undefined) break
  }
  return values
}

/**
 * Cuts a file into at most `count` parts and calls `task` with each. It scans its part, anywhere, and returns the scan's
 * `seam` and a value. A task may be run twice. The values are those of one scan of the file, in order.
 */
export async function mapParts<V>(
  file: FileSource | ByteStream,
  count: number,
  task: Task<V>,
  options: MapPartsOptions = {},
): Promise<V[]> {
  if (!(Number.isInteger(count) && count > 0)) {
    throw new RangeError(`The number of parts must be a whole number from 1, not ${count}`)
  }
  if (typeof task !== 'function') throw new TypeError('mapParts takes a file, a number and a function for each part')
  // Tests make the run-up short, so that guesses go wrong.
  const { signal, runUp = RUN_UP } = options as MapPartsOptions & { runUp?: number }
  const stamp = await stampOf(file)
  const checkStamp = async (): Promise<void> => {
    const now = stamp.size === Infinity || signal?.aborted ? stamp : await stampOf(file).catch(() => undefined)
    if (now?.size !== stamp.size || now.version !== stamp.version) throw changed(file)
  }
  // A change explains any other error.
  return joinParts(await cutFile(file, stamp.size, count, options, runUp), task, signal).finally(checkStamp)
}
