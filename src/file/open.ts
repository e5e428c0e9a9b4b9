// Gives paths, Blobs and streams one face.

import { abortable, type Chunks, chunksOf, ignore } from '../runtime/scan/chunks.js'
import { blobChunks } from './blobs.js'
import { isName } from './errors.js'
import { openPath, stampOfPath } from './paths.js'
import type { ByteStream, FileSource } from './types.js'

export interface OpenFile {
  /** Infinity for what can be read only once, from start to end. */
  readonly size: number
  /** `to` may be Infinity. */
  chunks(from: number, to: number): Chunks
  close?(): unknown
}

/** What shows that a file has changed. A Blob needs none, since it can then no longer be read. */
export interface Stamp {
  /** Infinity for what can be read only once. */
  readonly size: number
  readonly version?: string
}

export async function stampOf(file: FileSource | ByteStream): Promise<Stamp> {
  return isName(file) ? stampOfPath(file) : { size: isBlob(file) ? file.size : Infinity }
}

export function isBlob(file: unknown): file is Blob {
  const { slice, arrayBuffer } = Object(file)
  return Boolean(slice && arrayBuffer)
}

export async function openFile(file: FileSource | ByteStream, signal: AbortSignal | undefined): Promise<OpenFile> {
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
