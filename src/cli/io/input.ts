// The file that an argument names, or standard input for `-`.

import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { FileError } from '../../file/errors.js'
import { FAULT, Failure, fileFailure } from '../failure.js'
import { utf32Failure } from './encodings.js'

const READ_SIZE = 1 << 20

export class Input {
  /** For messages. */
  readonly name: string
  /** Known for standard input that is a file, once it is being read. */
  size?: number

  constructor(private readonly path: string) {
    this.name = path === '-' ? '<stdin>' : path
  }

  /** For `scanFile`. */
  source(): string | AsyncIterable<Uint8Array> {
    return this.path === '-' ? this.standardInput() : this.path
  }

  async whole(): Promise<Buffer> {
    try {
      return this.path !== '-' ? readFileSync(this.path) : isStored() ? readFileSync(0) : await buffer(process.stdin)
    } catch (error) {
      throw fileFailure(this.name, 'read', error)
    }
  }

  /** An error of `scanFile` as it should be told: a failure to read this file, or else itself. */
  blame(error: unknown): unknown {
    const { syscall, path, code } = Object(error) as NodeJS.ErrnoException
    if (code === 'utf-32') return utf32Failure(this.name)
    if (error instanceof FileError)
      return new Failure(this.name, error.message.replace(/^The file( '.*')? /, 'it '), FAULT)
    return syscall && path === this.path ? fileFailure(this.name, 'read', error) : error
  }

  /** The next chunk may overwrite the last. */
  private async *standardInput(): AsyncGenerator<Uint8Array> {
    try {
      if (!isStored()) return yield* process.stdin
      this.size = fstatSync(0).size
      const chunk = Buffer.allocUnsafeSlow(READ_SIZE)
      for (let length = readSync(0, chunk); length; length = readSync(0, chunk)) yield chunk.subarray(0, length)
    } catch (error) {
      throw fileFailure(this.name, 'read', error)
    }
  }
}

/** The start of a regular file. Anything else can be read only once, or not at all. */
export function headOf(path: string, size: number): Buffer | undefined {
  try {
    if (path === '-' || !statSync(path).isFile()) return undefined
    const fd = openSync(path, 'r')
    try {
      const head = Buffer.alloc(size)
      return head.subarray(0, readSync(fd, head))
    } finally {
      closeSync(fd)
    }
  } catch {
    return undefined
  }
}

/** Whether no read of standard input can wait. `process.stdin` reads a file slowly, and a folder as if it were empty. */
function isStored(): boolean {
  const stats = fstatSync(0)
  return stats.isFile() || stats.isDirectory()
}
