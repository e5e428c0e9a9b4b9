// Reading a file or standard input, a chunk at a time.

import { closeSync, createReadStream, fstatSync, openSync, readSync } from 'node:fs'
import { fileFailure } from '../failure.js'

const CHUNK = 1 << 18

export class InputFile {
  /** For messages. */
  readonly name: string
  /** Known for a regular file, once it is open. */
  size?: number
  bytesRead = 0

  constructor(private readonly path: string) {
    this.name = path === '-' ? '<stdin>' : path
  }

  /** No chunk is empty. The next one may overwrite it, so one that is kept must be copied. */
  async *chunks(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of this.open()) {
        this.bytesRead += chunk.length
        yield chunk
      }
    } catch (error) {
      throw fileFailure(this.name, 'read', error)
    }
  }

  async whole(): Promise<Buffer> {
    const chunks: Buffer[] = []
    for await (const chunk of this.chunks()) chunks.push(Buffer.from(chunk))
    return Buffer.concat(chunks)
  }

  /** Whether `reread` works. It is known once the file is open. */
  get canReread(): boolean {
    return this.size !== undefined && this.path !== '-'
  }

  reread(): Iterable<Buffer> {
    return readFile(openSync(this.path, 'r'))
  }

  private open(): Iterable<Buffer> | AsyncIterable<Buffer> {
    const fd = this.path === '-' ? 0 : openSync(this.path, 'r')
    const stats = fstatSync(fd)
    // A pipe or a terminal can keep a read waiting. A file is read faster without the event loop.
    if (!stats.isFile() && !stats.isDirectory()) return fd ? createReadStream('', { fd }) : process.stdin
    this.size = stats.size
    return readFile(fd)
  }
}

function* readFile(fd: number): Generator<Buffer> {
  try {
    for (const chunk = Buffer.allocUnsafe(CHUNK); ; ) {
      const length = readSync(fd, chunk)
      if (!length) return
      yield chunk.subarray(0, length)
    }
  } finally {
    if (fd) closeSync(fd)
  }
}
