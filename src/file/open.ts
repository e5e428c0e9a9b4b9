// Gives paths, Blobs and streams one face, and sees that what was opened is closed.

import { abortable, ChunkReader, type Chunks, chunksOf, ignore } from '../runtime/scan/chunks.js'
import { blobChunks } from './blobs.js'
import { openPath } from './paths.js'
import type { ByteStream, FileSource, FileUrl } from './types.js'

export interface OpenFile {
  /** Infinity for what can be read only once, from start to end. */
  readonly size: number
  /** `to` may be Infinity. */
  chunks(from: number, to: number): Chunks
  close?(): unknown
}

export function isName(file: unknown): file is string | FileUrl {
  return typeof file === 'string' || typeof Object(file).href === 'string'
}

export function isBlob(file: unknown): file is Blob {
  const { slice, arrayBuffer } = Object(file)
  return Boolean(slice && arrayBuffer)
}

export function nameOf(file: FileSource | ByteStream): string {
  const name = isName(file) ? String(file) : Object(file).name
  return name ? `The file '${name}'` : 'The file'
}

export function fileError(code: string, file: FileSource | ByteStream, what: string): Error {
  return Object.assign(new Error(`${nameOf(file)} ${what}`), { code })
}

export function changed(file: FileSource | ByteStream, detail?: string): Error {
  return fileError('changed', file, `has changed since it was indexed${detail ? ` (${detail})` : ''}. Index it again.`)
}

/** An index must be able to come back to any place. */
export function checkSeekable(file: FileSource | ByteStream, size: number): void {
  if (size === Infinity) throw new TypeError(`${nameOf(file)} can be read only once, so it cannot have an index`)
}

async function openFile(file: FileSource | ByteStream, signal: AbortSignal | undefined): Promise<OpenFile> {
  if (isBlob(file)) return { size: file.size, chunks: (from, to) => blobChunks(file, from, to) }
  if (!isName(file)) {
    const { getReader, [Symbol.asyncIterator]: iterate } = Object(file)
    if (!getReader && !iterate) throw new TypeError('The file must be a Blob, a path, a file URL or a stream of bytes')
    return { size: Infinity, chunks: () => chunksOf(file) }
  }
  signal?.throwIfAborted()
  // Opening a named pipe waits for its writer.
  const opening = openPath(file)
  try {
    return await abortable(opening, signal)
  } catch (error) {
    opening.then((opened) => opened.close?.()).catch(ignore)
    throw error
  }
}

/** Runs `work` on the bytes between two offsets of a file, and tells it the size of the whole. */
export async function reading<R>(
  file: FileSource | ByteStream,
  range: (size: number) => readonly [from: number, to: number],
  signal: AbortSignal | undefined,
  work: (reader: ChunkReader, size: number) => Promise<R>,
): Promise<R> {
  const opened = await openFile(file, signal)
  let reader: ChunkReader | undefined
  try {
    reader = new ChunkReader(opened.chunks(...range(opened.size)), signal)
    return await work(reader, opened.size)
  } finally {
    await reader?.close()
    await opened.close?.()
  }
}

/** As `reading`, for a file that had `size` bytes when it was indexed. */
export function readingAgain<R>(
  file: FileSource | ByteStream,
  size: number,
  bounds: readonly [from: number, to: number],
  signal: AbortSignal | undefined,
  work: (reader: ChunkReader) => Promise<R>,
): Promise<R> {
  const range = (found: number): typeof bounds => {
    checkSeekable(file, found)
    if (found !== size) throw changed(file, `it had ${size} bytes and has ${found}`)
    return bounds
  }
  return reading(file, range, signal, work).catch((error) => {
    // How a Blob says that its file has changed.
    throw error?.name === 'NotReadableError' ? changed(file) : error
  })
}
