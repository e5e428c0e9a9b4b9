/** The memory in use after a collection, in a Node process that was started with `--expose-gc`. */
export function liveBytes(): number {
  // Buffers found dead in one collection are released by the time of the next.
  for (let i = 0; i < 3; i++) globalThis.gc?.()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  return heapUsed + arrayBuffers
}
