/** Memory that the caller will fill. */
export function allocate(size: number): ArrayBufferLike {
  return new ArrayBuffer(size)
}
