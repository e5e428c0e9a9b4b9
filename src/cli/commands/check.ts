// spanlex check

import { check } from '../../check/index.js'
import { BadSpec, ClosedPipe, FAULT, Failure } from '../failure.js'
import { formatDiagnostics, type Located } from '../io/messages.js'
import { print } from '../io/output.js'
import { printable } from '../io/terminal.js'
import { openSpec, type SpecOptions } from '../specs/open.js'

interface CheckOptions extends SpecOptions {
  readonly ambiguity?: boolean
  readonly json?: boolean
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

export async function checkCommand(path: string, options: CheckOptions): Promise<number> {
  const diagnostics = await diagnose(path, options)
  const report = options.json
    ? `${printable(JSON.stringify(diagnostics, undefined, 2))}\n`
    : formatDiagnostics(diagnostics, process.stdout) + (process.stdout.isTTY ? summary(diagnostics) : '')
  // The verdict stands even if nothing reads the report.
  await print(report).catch((error: unknown) => {
    if (!(error instanceof ClosedPipe)) throw error
  })
  return diagnostics.some(({ severity }) => severity === 'error') ? FAULT : 0
}
