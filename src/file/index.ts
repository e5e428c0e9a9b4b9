// The entry point spanlex/file.

export { FileError, type FileErrorCode } from './errors.js'
export { indexFile } from './indexing.js'
export { mapParts } from './map-parts.js'
export { scanFile } from './scan-file.js'
export type {
  ByteStream,
  FileIndex,
  FileOptions,
  FilePart,
  FileResult,
  FileSource,
  IndexFileOptions,
  Malformed,
  MapPartsOptions,
  PartResult,
  ScanFileOptions,
  Seam,
} from './types.js'
