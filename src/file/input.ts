// A file's bytes, for any reader of them: opened, unpacked, with the encoding chosen, and closed afterwards.

import { ChunkReader, chunksOf } from '../runtime/scan/chunks.js'
import { joinBytes, NO_BYTES } from './bytes.js'
import { chooseEncoding, givenEncoding, isEnoughToChoose, markedEncoding } from './encodings.js'
import { changed, fileError, nameOf } from './errors.js'
import { gunzip } from './gzip.js'
import { openFile } from './open.js'
import { mayStartPacking, packingOf } from './packings.js'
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

type Read = Promise<Uint8Array | undefined>

export interface FileInput {
  readonly encoding: string
  readonly hasMark: boolean
  /** Of the whole file, as it is stored. Infinity for what can be read only once. */
  readonly size: number
  readonly isPacked: boolean
  /** Whether the first read gives all there is. */
  readonly isAll: boolean
  /** The next bytes, which the next call may overwrite. Undefined at the end. */
  read(): Read
  /** Reports the last progress. It is for a reader that has not been stopped. */
  finish(): void
}

/** Chunks of bytes, whose first can be looked at before they are read. */
class ByteReader {
  head = NO_BYTES
  isAll = false
  /** The bytes that have been given. */
  done = 0
  /** A read that is under way. */
  private next?: Read = undefined

  constructor(readonly chunks: ChunkReader) {}

  /** Reads the start: as much as `isEnough` wants, and all of a short file. */
  async readHead(isLive: boolean, isEnough: (head: Uint8Array) => boolean): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined
    let patience: Promise<null> | undefined
    while (this.head.length <= SHORT && !this.isAll) {
      const { head } = this
      this.next = this.fetch()
      if (isLive && !patience && isEnough(head)) {
        patience = new Promise((resolve) => {
          timer = setTimeout(resolve, PATIENCE_MS, null)
        })
      }
      // A read that fails is left for later too, so that the tokens before it are delivered.
      const chunk = await (patience ? Promise.race([this.next, patience]) : this.next).catch(() => null)
      if (chunk === null) break
      this.next = undefined
      if (chunk) this.head = !head.length && chunk.length > SHORT ? chunk : joinBytes(head, chunk)
      else this.isAll = true
    }
    clearTimeout(timer)
  }

  async read(): Read {
    const { head, next } = this
    if (head.length) this.head = NO_BYTES
    else this.next = undefined
    const bytes = head.length ? head : this.isAll ? undefined : await (next ?? this.fetch())
    this.done += bytes?.length ?? 0
    return bytes
  }

  private async fetch(): Read {
    const chunk = await this.chunks.read()
    if (typeof chunk !== 'string') return chunk
    throw new TypeError('The stream must give bytes. For one of strings, use tokenizeStream.')
  }
}

async function* unpacked(file: FileSource | ByteStream, stored: ByteReader): AsyncGenerator<Uint8Array> {
  let failure: { error: unknown } | undefined
  async function* copies(): AsyncGenerator<Uint8Array> {
    const fail = (error: unknown): never => {
      failure = { error }
      throw error
    }
    for (let bytes = await stored.read().catch(fail); bytes; bytes = await stored.read().catch(fail))
      yield joinBytes(bytes)
  }
  try {
    yield* gunzip(copies())
  } catch (error) {
    throw failure ? failure.error : fileError('damaged', file, 'is a gzip file that is cut short or damaged', error)
  }
}

/** Runs `work` on a file, or on a range of it. */
export async function readFile<R>(
  file: FileSource | ByteStream,
  options: ReadOptions,
  work: (input: FileInput) => Promise<R>,
  range?: Range,
): Promise<R> {
  const { signal, onProgress, mustSeek } = options
  const given = range?.encoding ?? givenEncoding(options.encoding)
  const isRaw = given === 'latin1'
  const isEnough = (head: Uint8Array): boolean => isRaw || (!mayStartPacking(head) && isEnoughToChoose(head, given))
  const opened = await openFile(file, signal)
  const { size } = opened
  const stored = new ByteReader(new ChunkReader(opened.chunks(range?.from ?? 0, range?.to ?? Infinity), signal))
  let reader = stored
  try {
    if ((range || mustSeek) && size === Infinity)
      throw new TypeError(`${nameOf(file)} can be read only once, so it cannot have an index or parts`)
    if (range && size !== range.size) throw changed(file, `it had ${range.size} bytes and has ${size}`)
    if (!range) await stored.readHead(size === Infinity, (head) => packingOf(head) !== undefined || isEnough(head))
    if (!isRaw && !mustSeek && packingOf(stored.head) === 'gzip') {
      reader = new ByteReader(new ChunkReader(chunksOf(unpacked(file, stored)), signal))
      await reader.readHead(size === Infinity, isEnough)
    }
    const { head, isAll } = reader
    const isPacked = reader !== stored
    const packing = !isRaw && packingOf(head)
    if (packing) {
      const why = packing === 'gzip' && !isPacked ? 'so it cannot have an index' : 'which spanlex does not read'
      throw fileError(
        'compressed',
        file,
        `is compressed with ${packing}${isPacked ? ' inside gzip' : ''}, ${why}. Unpack it first.`,
      )
    }
    const { encoding, isGuess } = chooseEncoding(head, given)
    if (encoding === 'utf-32')
      throw fileError(encoding, file, 'is in UTF-32, which spanlex does not read. Save it as UTF-8.')
    options.onEncoding?.(encoding, isGuess)
    const total = range ? range.to - range.from : size
    let told = 0
    return await work({
      encoding,
      hasMark: markedEncoding(head) === encoding,
      size,
      isPacked,
      isAll,
      read() {
        if (reader.done && stored.done > told && stored.done < total) onProgress?.(stored.done, total)
        if (reader.done) told = stored.done
        return reader.read()
      },
      // A file may have grown or shrunk since it was opened.
      finish: () => onProgress?.(range ? total : stored.done, range || total === Infinity ? total : stored.done),
    })
  } finally {
    await stored.chunks.close()
    if (reader !== stored) await reader.chunks.close()
    await opened.close?.()
  }
}
