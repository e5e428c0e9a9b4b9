// A spec as the text in the editor: its faults, each with the range of text that it is about.

import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser'
import { check, type Diagnostic, type Spec } from 'spanlex'
import { Obstacle } from '../convert/evaluate.js'
import { type Conversion, fromJavaScript, looksLikeJavaScript } from '../convert/from-javascript.js'
import { repeatedKeys } from './internals.js'
import { clip, messageOf } from './labels.js'

const MAX_PROBLEMS = 100
const JAVASCRIPT_HINT = String.raw`this looks like JavaScript, and the playground reads JSON: put names and strings in double quotes, and write /\d+/ as { "regex": "\\d+" }`

export interface Problem extends Pick<Diagnostic, 'severity' | 'code' | 'message'> {
  from: number
  to: number
  /** A whole spec to put in this one's place. */
  conversion?: Conversion
}

/** A value that takes several lines is marked by its key or its opening bracket. */
function rangeOf(source: string, root: Node | undefined, path: (string | number)[]): { from: number; to: number } {
  let node: Node | undefined
  for (let length = path.length; root && !node; length--) node = findNodeAtLocation(root, path.slice(0, length))
  if (!node) return { from: 0, to: 0 }
  const { offset, length, parent } = node
  const key = parent?.type === 'property' ? parent.children?.[0] : undefined
  const from = key?.offset ?? offset
  if (!source.slice(offset, offset + length).includes('\n')) return { from, to: offset + length }
  return { from, to: from + (key?.length ?? 1) }
}

/** With the JSON to put in its place, or else at the part that has none. */
function javaScriptProblem(source: string, fault: Omit<Problem, 'message'>): Problem {
  const conversion = fromJavaScript(source)
  if (!(conversion instanceof Obstacle)) return { ...fault, message: JAVASCRIPT_HINT, conversion }
  const { start, end } = conversion.place ?? { start: fault.from, end: fault.to }
  const [from, to] = [start, end].map((offset) => Math.max(0, Math.min(offset, source.length)))
  const message = `this looks like JavaScript, and cannot be converted to JSON: ${messageOf(conversion)}`
  return { ...fault, message, from, to }
}

function syntaxProblem(source: string, [first]: ParseError[], error: unknown): Problem {
  const { offset = 0, length = 0 } = first ?? {}
  const fault = { severity: 'error', code: 'json', from: offset, to: offset + length } as const
  if (looksLikeJavaScript(source)) return javaScriptProblem(source, fault)
  const reason = first
    ? printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase()
    : messageOf(error)
  const hint = reason.includes('escape') ? '; a backslash is written \\\\ in JSON' : ''
  return { ...fault, message: `not JSON: ${reason}${hint}` }
}

export function problemsOf(source: string): Problem[] {
  const errors: ParseError[] = []
  let root: Node | undefined
  try {
    root = parseTree(source, errors, { disallowComments: true })
  } catch {
    // The parser recurses.
    return [{ severity: 'error', code: 'json', message: 'the brackets nest too deeply', from: 0, to: 1 }]
  }
  let spec: Spec
  try {
    spec = JSON.parse(source)
  } catch (error) {
    return [syntaxProblem(source, errors, error)]
  }
  const repeats = repeatedKeys(root as Node).slice(0, MAX_PROBLEMS)
  if (repeats.length) {
    return repeats.map(({ message, offset, length }) => {
      return { severity: 'error', code: 'conflict', message: clip(message, 600), from: offset, to: offset + length }
    })
  }
  const diagnostics = check(spec)
  return (['error', 'warning', 'info'] as const)
    .flatMap((severity) => diagnostics.filter((diagnostic) => diagnostic.severity === severity))
    .slice(0, MAX_PROBLEMS)
    .map(({ severity, code, message, path = [] }) => ({
      severity,
      code,
      message: clip(message, 600),
      ...rangeOf(source, root, path),
    }))
}
