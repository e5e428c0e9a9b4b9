// The host's fastest check of UTF-8, which outside Node is to decode it.

let decoder: TextDecoder | undefined

/** True only if the bytes are well formed. It may also be false for memory that the host will not decode. */
export function isUtf8(bytes: Uint8Array): boolean {
  decoder ??= new TextDecoder('utf-8', { fatal: true })
  try {
    decoder.decode(bytes)
    return true
  } catch {
    return false
  }
}
