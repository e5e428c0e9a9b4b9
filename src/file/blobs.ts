// Reads a part of a Blob.
//
// Its reads can all settle at once, with no turn of the event loop between them. A long scan would then keep every click,
// message and timer waiting, and so could not be aborted either. So the reader gives way every so often.

import { type Chunks, chunksOf } from '../runtime/scan/chunks.js'
import { fileError } from './errors.js'

const TURN_MS = 30

/** By a message, since browsers slow timers down. */
function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel()
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close()
      resolve()
    }
    port2.postMessage(0)
  })
}

/** The stream is opened by the first read. That is slow, and an index that has the passage already makes none. */
export function blobChunks(blob: Blob, from: number, to: number): Chunks {
  let chunks: Chunks | undefined
  let since = Date.now()
  return {
    async next() {
      chunks ??= chunksOf(from || to < blob.size ? blob.slice(from, Math.min(to, blob.size)) : blob)
      const step = await Promise.resolve(chunks.next()).catch((error) => {
        // Each host has its own error for this, and Chromium's is "network error".
        throw fileError(
          'changed',
          blob,
          'cannot be read. It has changed or gone since it was opened, or is a folder.',
          error,
        )
      })
      if (Date.now() - since >= TURN_MS && typeof MessageChannel === 'function') {
        await nextTurn()
        since = Date.now()
      }
      return step
    },
    stop: (isIdle, reason) => chunks?.stop?.(isIdle, reason),
    release: () => chunks?.release?.(),
  }
}
