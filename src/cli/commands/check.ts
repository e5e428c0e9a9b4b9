// spanlex check

import { check } from '../../check/index.js'
import { BadSpec, ClosedPipe, explain, FAULT, Failure } from '../failure.js'
import { formatDiagnostics, type Located, warningsTold } from '../io/messages.js'
import { print } from '../io/output.js'
import { printable } from '../io/terminal.js'
import { openSpec, type SpecOptions } from '../specs/open.js'

interface CheckOptions extends SpecOptions {
  readonly ambiguity?: boolean
  readonly json?: boolean
  readonly strict?: boolean
}

async function diagnose(path: string, options: CheckOptions): Promise<readonly Located[]> {
  try {
    const file = await openSpec(path, options)
    return file.locate(check(file.spec).filter(({ code }) => options.ambiguity || code !== 'overlap'))
  } catch (error) {
    if (error instanceof BadSpec) return error.diagnostics
    if (!(error instanceof Failure && error.status === FAULT)) throw error
    return [{ file: error.file, line: 1, col: 1, severity: 'error', code: 'invalid', message: error.message }]
  }
}

function summary(diagnostics: readonly Located[]): string {
  const count = (wanted: Located['severity']): string => {
    const { length } = diagnostics.filter(({ severity }) => severity === wanted)
    return `${length} ${wanted}${length === 1 ? '' : 's'}`
  }
  return `${count('error')}, ${count('warning')}\n`
}

/** The verdict stands even if nothing reads the report. */
async function report(text: string): Promise<void> {
  await print(text).catch((error: unknown) => {
    if (!(error instanceof ClosedPipe)) throw error
  })
}

/** A file that cannot be checked is told, and does not stop the others. */
export async function checkCommand(paths: readonly string[], options: CheckOptions): Promise<number> {
  if (paths.filter((path) => path === '-').length > 1)
    throw new Failure('spanlex', 'standard input can be read only once')
  const found: (readonly Located[])[] = []
  let status = 0
  for (const path of paths) {
    try {
      const diagnostics = await diagnose(path, options)
      found.push(diagnostics)
      if (!options.json) await report(formatDiagnostics(diagnostics, process.stdout))
    } catch (error) {
      status = Math.max(status, explain(error))
    }
  }
  if (!found.length) return status
  const all = found.flat()
  if (options.json) await report(`${printable(JSON.stringify(all, undefined, 2))}\n`)
  else if (process.stdout.isTTY) await report(summary(all))
  const has = (wanted: Located['severity']): boolean => all.some(({ severity }) => severity === wanted)
  // Warnings about a file's encoding are told as it is read.
  const fails = has('error') || (options.strict && (has('warning') || warningsTold() > 0))
  return Math.max(status, fails ? FAULT : 0)
}
