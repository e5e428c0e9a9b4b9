// A file's bytes, for any reader of them: opened, with the encoding chosen, with progress reported, and closed afterwards.

import { ChunkReader } from '../runtime/scan/chunks.js'
import { joinBytes, NO_BYTES } from './bytes.js'
import { chooseEncoding, encodingName, mayStartMark } from './encodings.js'
import { changed, fileError, nameOf } from './errors.js'
import { openFile } from './open.js'
import type { ByteStream, FileOptions, FileSource } from './types.js'

/** A file up to this size is scanned in one go, which starts sooner: a scan that pauses needs the whole automaton. */
const SHORT = 16_000
/** How long a pipe has to show that it is short. After that its tokens are not held back. */
const PATIENCE_MS = 20

export interface ReadOptions extends Pick<FileOptions, 'encoding' | 'signal' | 'onProgress' | 'onEncoding'> {
  /** Refuses a file in which a reader cannot come back to any place. */
  readonly mustSeek?: boolean
}

/** Some bytes of a file that has been read before, and had this size and encoding then. */
export interface Range {
  readonly from: number
  readonly to: number
  readonly size: number
  readonly encoding: string
}

export interface FileInput {
  readonly encoding: string
  /** Of the whole file. Infinity for what can be read only once. */
  readonly size: number
  /** Whether the first read gives all there is. */
  readonly isAll: boolean
  /** The next bytes, which the next call may overwrite. Undefined at the end. */
  read(): Promise<Uint8Array | undefined>
  /** Reports the last progress. It is for a reader that has not been stopped. */
  finish(): void
}

type Read = Promise<Uint8Array | undefined>

async function readBytes(reader: ChunkReader): Read {
  const chunk = await reader.read()
  if (typeof chunk !== 'string') return chunk
  throw new TypeError('The stream must give bytes. For one of strings, use tokenizeStream.')
}

/** The start of a file: enough to choose its encoding, and all of it if it is short. `next` is a read under way. */
async function readHead(
  reader: ChunkReader,
  isLive: boolean,
): Promise<{ head: Uint8Array; isAll?: true; next?: Read }> {
  let head = NO_BYTES
  let timer: ReturnType<typeof setTimeout> | undefined
  let patience: Promise<null> | undefined
  try {
    while (head.length <= SHORT) {
      const next = readBytes(reader)
      if (isLive && !patience && !mayStartMark(head)) {
        patience = new Promise((resolve) => {
          timer = setTimeout(resolve, PATIENCE_MS, null)
        })
      }
      // A read that fails is left for later too, so that the tokens before it are delivered.
      const chunk = await (patience ? Promise.race([next, patience]) : next).catch(() => null)
      if (chunk === null) return { head, next }
      if (!chunk) return { head, isAll: true }
      head = !head.length && chunk.length > SHORT ? chunk : joinBytes(head, chunk)
    }
    return { head }
  } finally {
    clearTimeout(timer)
  }
}

/** Runs `work` on a file, or on a range of it. */
export async function readFile<R>(
  file: FileSource | ByteStream,
  options: ReadOptions,
  work: (input: FileInput) => Promise<R>,
  range?: Range,
): Promise<R> {
  const { signal, onProgress } = options
  const label = range?.encoding ?? options.encoding
  const given = label === undefined ? undefined : encodingName(label)
  if (label !== undefined && !given) {
    throw new RangeError(`encoding must be a label that TextDecoder knows, such as 'windows-1252', not ${label}`)
  }
  const opened = await openFile(file, signal)
  const { size } = opened
  const reader = new ChunkReader(opened.chunks(range?.from ?? 0, range?.to ?? Infinity), signal)
  try {
    if ((range || options.mustSeek) && size === Infinity)
      throw new TypeError(`${nameOf(file)} can be read only once, so it cannot have an index or parts`)
    if (range && size !== range.size) throw changed(file, `it had ${range.size} bytes and has ${size}`)
    let { head, isAll = false, next } = range ? { head: NO_BYTES } : await readHead(reader, size === Infinity)
    const { encoding, isGuess } = range ? { encoding: range.encoding, isGuess: false } : chooseEncoding(head, given)
    if (encoding === 'utf-32')
      throw fileError(encoding, file, 'is in UTF-32, which spanlex does not read. Save it as UTF-8.')
    options.onEncoding?.(encoding, isGuess)
    const total = range ? range.to - range.from : size
    let done = 0
    const read = async (): Read => {
      if (done && done < total) onProgress?.(done, total)
      const bytes = head.length ? head : isAll ? undefined : await (next ?? readBytes(reader))
      if (bytes !== head) next = undefined
      head = NO_BYTES
      done += bytes?.length ?? 0
      return bytes
    }
    // A file may have grown or shrunk since it was opened.
    const finish = (): void => onProgress?.(range ? total : done, range || total === Infinity ? total : done)
    return await work({ encoding, size, isAll, read, finish })
  } finally {
    await reader.close()
    await opened.close?.()
  }
}
