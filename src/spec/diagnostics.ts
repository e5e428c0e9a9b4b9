// Reporting faults in a spec.

import type { Diagnostic } from '../contract/spec.js'

/** Where in a spec something is. */
export interface Place {
  readonly mode?: string
  readonly rule?: string
  readonly path: readonly (string | number)[]
}

export function within(place: Place, ...keys: (string | number)[]): Place {
  return { ...place, path: [...place.path, ...keys] }
}

export function diagnostic(severity: Diagnostic['severity'], code: string, message: string, place: Place): Diagnostic {
  const { mode, rule, path } = place
  return {
    severity,
    code,
    message,
    ...(mode !== undefined && { mode }),
    ...(rule !== undefined && { rule }),
    path: [...path],
  }
}

export type Report = (code: string, message: string, place: Place) => void

/** Two indented lines: the pattern, cut short if it is long, and a caret under `index`. */
export function caret(source: string, index: number): string {
  const show = (text: string): string =>
    text.replace(/[^ -~\xa0-\uffff]/g, (control) => JSON.stringify(control).slice(1, -1))
  const before = `${index > 50 ? '…' : '/'}${show(source.slice(Math.max(0, index - 50), index))}`
  const after = `${show(source.slice(index, index + 30))}${source.length > index + 30 ? '…' : '/'}`
  return `\n  ${before}${after}\n  ${' '.repeat(before.length)}^`
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index)
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])))
    row = next
  }
  return row[b.length]
}

/** The end of a message about an unknown name: the nearest known one, if it is at most `most` edits away. */
export function suggestion(name: string, known: Iterable<string>, most: number = Infinity): string {
  const key = (text: string): string => text.slice(0, 40).toLowerCase()
  let nearest: string | undefined
  let least = Infinity
  for (const candidate of known) {
    const distance = editDistance(key(name), key(candidate))
    if (distance < least) [nearest, least] = [candidate, distance]
  }
  return nearest === undefined || least > most ? '' : `; did you mean "${nearest}"?`
}
