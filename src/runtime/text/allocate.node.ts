// allocate.ts for Node, where a Buffer can skip the zeroing of fresh memory.

/** Below this size, zeroing costs less than the call that turns it off. */
const LEAST_UNZEROED = 4096

export function allocate(size: number): ArrayBufferLike {
  return size < LEAST_UNZEROED ? new ArrayBuffer(size) : Buffer.allocUnsafeSlow(size).buffer
}
