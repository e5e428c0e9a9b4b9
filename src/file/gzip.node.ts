// gzip.ts for Node, whose zlib reads on through all members, on another thread.

export async function* gunzip(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Loaded here, since most programs never need them.
  const [{ createGunzip }, { pipeline, Readable }] = await Promise.all([import('node:zlib'), import('node:stream')])
  const copies = Readable.from(packed, { highWaterMark: 1 })
  yield* pipeline(copies, createGunzip({ chunkSize: 1 << 18 }), () => {})
}
