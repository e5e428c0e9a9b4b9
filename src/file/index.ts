// The entry point spanlex/file.

export { indexFile } from './index-file.js'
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
