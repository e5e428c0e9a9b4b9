import { brand } from '../contract/errors.js'
import type { ByteStream, FileSource, FileUrl } from './types.js'

export type FileErrorCode = 'changed' | 'utf-32' | 'compressed' | 'damaged'

/** A file that is there, but cannot be read as it is. A missing one gives the host's own error. */
export class FileError extends Error {
  override readonly name = 'FileError'

  constructor(
    message: string,
    readonly code: FileErrorCode,
    options?: { cause?: unknown },
  ) {
    super(message, options)
  }

  static {
    brand(FileError, 'FileError')
  }
}

export function isName(file: unknown): file is string | FileUrl {
  return typeof file === 'string' || typeof Object(file).href === 'string'
}

export function nameOf(file: FileSource | ByteStream): string {
  const name = isName(file) ? String(file) : Object(file).name
  return name ? `The file '${name}'` : 'The file'
}

export function fileError(
  code: FileErrorCode,
  file: FileSource | ByteStream,
  what: string,
  cause?: unknown,
): FileError {
  return new FileError(`${nameOf(file)} ${what}`, code, cause ? { cause } : undefined)
}

export function changed(file: FileSource | ByteStream, detail?: string): FileError {
  const what = `has changed since it was indexed or cut into parts${detail ? ` (${detail})` : ''}. Start again.`
  return fileError('changed', file, what)
}
