// gzip.ts for Node, whose zlib reads on through all members, on another thread.

/** The chunks of `packed` must not change afterwards. */
export async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Loaded here, since most programs never need them.
  const [{ createGunzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')])
  const chunks = packed[Symbol.asyncIterator]()
  let seen = 0
  /** The offset after the last byte that is not zero. */
  let dataEnd = 0
  async function next(): Promise<IteratorResult<Uint8Array>> {
    const step = await chunks.next()
    if (step.done) return step
    const last = step.value.findLastIndex(Boolean)
    if (last >= 0) dataEnd = seen + last + 1
    seen += step.value.length
    return step
  }
  const unpacker = createGunzip({ chunkSize: 1 << 18 })
  yield* pipeline(Readable.from({ [Symbol.asyncIterator]: () => ({ next }) }, { highWaterMark: 1 }), unpacker, () => {})
  // zlib takes a zero after a member for padding, and silently drops all that follows.
  while (!(await next()).done);
  if (dataEnd > unpacker.bytesWritten) throw new Error('There is more data after the padding')
}
