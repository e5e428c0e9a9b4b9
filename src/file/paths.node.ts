// paths.ts for Node. A regular file is read into two buffers in turn, so that the system fills one while the other is
// being scanned. A pipe or a terminal is read only on demand, since such a read may wait for ever.

import { type FileHandle, open, stat } from 'node:fs/promises'
import { constants } from 'node:os'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { type Chunks, ignore, READ_SIZE } from '../runtime/scan/chunks.js'
import type { OpenFile, Stamp } from './open.js'
import type { FileUrl } from './types.js'

/** A read of a pipe gives no more than this. It is also the least for a file whose size may be wrong, as in /proc. */
const SMALL_READ = 1 << 16

function pathOf(name: string | FileUrl): string {
  return typeof name !== 'string' ? fileURLToPath(name.href) : name.startsWith('file://') ? fileURLToPath(name) : name
}

/** A name that still holds when the working directory has changed. */
export function fullPath(name: string | FileUrl): string {
  return resolve(pathOf(name))
}

/** Node names the file in the error of an `open`, but not in that of a `read`. */
function named(error: Error, path: string): Error {
  return Object.assign(error, { path, message: `${error.message} '${path}'` })
}

async function fill(handle: FileHandle, path: string, buffer: Buffer, at: number | null): Promise<Buffer> {
  try {
    return buffer.subarray(0, (await handle.read(buffer, 0, buffer.length, at)).bytesRead)
  } catch (error) {
    throw named(error as Error, path)
  }
}

function readAhead(handle: FileHandle, path: string, from: number, to: number, size: number): Chunks {
  const length = Math.min(READ_SIZE, to - from, Math.max(size, SMALL_READ))
  const buffers: Buffer[] = []
  let at = from
  let turn = 0
  const read = (): Promise<Buffer> => {
    turn ^= 1
    buffers[turn] ??= Buffer.allocUnsafeSlow(length)
    const reading = fill(handle, path, buffers[turn].subarray(0, Math.min(length, to - at)), at)
    // A scan that ends early never awaits it.
    reading.catch(ignore)
    return reading
  }
  let ahead: Promise<Buffer> | undefined
  return {
    async next() {
      if (at >= to) return { done: true }
      const value = await (ahead ?? read())
      at += value.length
      ahead = value.length && at < to ? read() : undefined
      return { done: !value.length, value }
    },
  }
}

function readOnDemand(handle: FileHandle, path: string): Chunks {
  const buffer = Buffer.allocUnsafeSlow(SMALL_READ)
  return {
    async next() {
      const value = await fill(handle, path, buffer, null)
      return { done: !value.length, value }
    },
  }
}

/** Without opening it, which would disturb a pipe. */
export async function stampOfPath(name: string | FileUrl): Promise<Stamp> {
  const stats = await stat(pathOf(name))
  return {
    size: stats.isFile() || stats.isDirectory() ? stats.size : Infinity,
    version: `${stats.ino} ${stats.mtimeMs}`,
  }
}

export async function openPath(name: string | FileUrl): Promise<OpenFile> {
  const path = pathOf(name)
  const handle = await open(path)
  try {
    const stats = await handle.stat()
    if (stats.isDirectory()) {
      const error = new Error('EISDIR: illegal operation on a directory, read')
      throw Object.assign(named(error, path), { code: 'EISDIR', errno: -constants.errno.EISDIR, syscall: 'read' })
    }
    const { size } = stats
    if (stats.isFile()) {
      return { size, chunks: (from, to) => readAhead(handle, path, from, to, size), close: () => handle.close() }
    }
    // Closing waits for a read that is under way.
    return { size: Infinity, chunks: () => readOnDemand(handle, path), close: () => void handle.close().catch(ignore) }
  } catch (error) {
    await handle.close()
    throw error
  }
}
