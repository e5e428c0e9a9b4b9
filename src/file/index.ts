// The entry point spanlex/file.

export { FileError, type FileErrorCode } from './errors.js'
export { indexFile } from './indexing.js'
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
  ScanFileOptions,
} from './types.js'
