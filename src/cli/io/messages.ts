// Messages in the form that editors and CI know from compilers: file:line:column: severity: text.

import type { Diagnostic } from '../../contract/spec.js'
import type { Position } from '../../contract/tokens.js'
import { BOLD, CYAN, DIM, label, type Paint, painter, printable, RED, YELLOW } from './terminal.js'

export interface Spot extends Partial<Position> {
  readonly file: string
}

export type Located = Diagnostic & Position & Spot

type Severity = Diagnostic['severity']

const STYLES: Readonly<Record<Severity, number>> = { error: RED, warning: YELLOW, info: CYAN }

function heading(severity: Severity, { file, line, col }: Spot, paint: Paint): string {
  const place = line === undefined ? label(file) : `${label(file)}:${line}:${col}`
  return `${paint(BOLD, `${place}:`)} ${paint(STYLES[severity], `${severity}:`)} `
}

let hasStatus = false

/** Shows a line on the terminal until the next status or message. Wrapping is off for it, so that it stays one line. */
export function showStatus(text: string): void {
  process.stderr.write(`\r\x1b[K\x1b[?7l${text}\x1b[?7h`)
  hasStatus = true
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write('\r\x1b[K')
  hasStatus = false
}

let warnings = 0

/** How many warnings have been told. */
export function warningsTold(): number {
  return warnings
}

export function tell(severity: Severity, spot: Spot, message: string): void {
  if (severity === 'warning') warnings++
  clearStatus()
  process.stderr.write(`${heading(severity, spot, painter(process.stderr))}${printable(message)}\n`)
}

export function formatDiagnostics(diagnostics: readonly Located[], stream: NodeJS.WriteStream): string {
  const paint = painter(stream)
  const format = (diagnostic: Located): string => {
    const { severity, code, message, mode, rule, path = [] } = diagnostic
    const hasModes = mode !== undefined && path[0] !== 'rules'
    const names = [hasModes && `mode "${mode}"`, rule !== undefined && `rule "${rule}"`].filter(Boolean).join(', ')
    const [first, ...rest] = printable(names ? `${names}: ${message}` : message).split('\n')
    return [`${heading(severity, diagnostic, paint)}${first} ${paint(DIM, `[${code}]`)}`, ...rest, ''].join('\n')
  }
  return diagnostics.map(format).join('')
}
