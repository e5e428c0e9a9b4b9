// What the tests of spanlex/file share.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { scanFile } from '../../src/file/index.js'

/** A folder that goes with the test file, and a function that writes a file in it and returns the path. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'spanlex-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  let count = 0
  const write = (content, name = `${count++}.txt`) => {
    writeFileSync(join(folder, name), content)
    return join(folder, name)
  }
  return { folder, write }
}

/** The result of scanFile, with its token objects. */
export async function scanned(lexer, file, options = {}) {
  const tokens = []
  const keep = (batch) => {
    for (const token of batch) tokens.push(token)
  }
  return { tokens, ...(await scanFile(lexer, file, keep, options)) }
}

/** Each chunk is in the same buffer, which is wiped before the next. */
export async function* chunked(bytes, cuts) {
  const buffer = new Uint8Array(bytes.length)
  for (let i = 0; i <= cuts.length; i++) {
    const chunk = bytes.subarray(cuts[i - 1] ?? 0, cuts[i])
    buffer.set(chunk)
    yield buffer.subarray(0, chunk.length)
    buffer.fill(0, 0, chunk.length)
  }
}

/** What a promise is rejected with. */
export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected an error, but none was thrown')),
    (error) => error,
  )
