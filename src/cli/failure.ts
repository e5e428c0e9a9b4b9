// What ends a command early, and how that is told.

import { getSystemErrorMap } from 'node:util'
import { formatDiagnostics, type Located, tell } from './io/messages.js'

/** The exit status for a fault in a spec, a table or the input. */
export const FAULT = 1
/** The exit status for wrong arguments, and for a file that cannot be read or written. */
export const USAGE = 2

/** A message for the user, with no stack trace. */
export class Failure extends Error {
  constructor(
    readonly file: string,
    message: string,
    readonly status: number = USAGE,
  ) {
    super(message)
  }
}

/** A spec's errors, each with its place in the file. */
export class BadSpec extends Error {
  constructor(readonly diagnostics: readonly Located[]) {
    super('The spec has errors')
  }
}

/** Nothing reads the output any more, as after `| head`. */
export class ClosedPipe extends Error {}

export function fileFailure(file: string, verb: 'read' | 'write', error: unknown): Failure {
  const { errno = 0, message } = error as NodeJS.ErrnoException
  const [code, reason = message] = getSystemErrorMap().get(errno) ?? []
  return new Failure(file, `cannot ${verb} it: ${code === 'EISDIR' ? 'it is a directory' : reason}`)
}

/** The library refuses an option, such as an unknown mode, with a RangeError. This tells it as a wrong argument. */
export function withOptions<T>(file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof RangeError ? new Failure(file, error.message) : error
  }
}

/** Prints an error, and returns the exit status for it. */
export function explain(error: unknown): number {
  if (error instanceof ClosedPipe) return 0
  if (error instanceof BadSpec) {
    process.stderr.write(formatDiagnostics(error.diagnostics, process.stderr))
    return FAULT
  }
  if (error instanceof Failure) {
    tell('error', { file: error.file }, error.message)
    return error.status
  }
  // From a spec's hook or from a bug, so the stack is of use.
  tell('error', { file: 'spanlex' }, (error instanceof Error && error.stack) || String(error))
  return FAULT
}
