// What the writer and the reader of saved tables share. docs/table-format.md describes the format.

/** "SPLX" */
export const MAGIC = 0x584c5053
export const VERSION = 3
/** The magic, the version and the checksum. */
export const PREFIX_BYTES = 12

// An action's flags. In version 1, the two lowest bits are one of these operations.
export const V1_PUSH = 1
export const V1_POP = 2
export const V1_NEXT = 3
export const SAVED_PEEK = 1
export const SAVED_OPENER = 2
export const SAVED_SKIP = 4
export const SAVED_MORE = 8
export const SAVED_VALUE = 16
export const SAVED_EXTEND = 32
export const SAVED_GROUPS = 64
export const SAVED_FAR = 128

let crcTable: Int32Array | undefined

/** CRC-32, as in zip and PNG. */
export function checksum(bytes: Uint8Array): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0)
    return crc
  })
  let crc = -1
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ crcTable[(crc ^ bytes[i]) & 0xff]
  return ~crc >>> 0
}
