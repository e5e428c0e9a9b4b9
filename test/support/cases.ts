// Runs an entry of test/cases.json. The written tokens pin the oracle, and the oracle pins every configuration.

import type { ScanOptions } from '../../src/contract/lexer.js'
import type { Spec } from '../../src/contract/spec.js'
import type { Token } from '../../src/contract/tokens.js'
import { expectedOf } from './expected.js'
import { type Library, Subject } from './runner.js'
import { differ } from './verifier.js'

export interface Case {
  name: string
  spec: Spec
  options?: ScanOptions
  /** The spec needs the host's RegExp. */
  host?: boolean
  /** An input is text or a list of bytes. Tokens are written `type"text"@line:col`, under `unmatched: 'token'`. */
  runs?: { input: string | number[]; tokens: string }[]
  /** The code of the diagnostic with which `compile` refuses the spec. */
  refused?: string
}

export const notation = (tokens: Iterable<Token>) =>
  Array.from(tokens, ({ type, text, line, col }) => `${type}${JSON.stringify(text)}@${line}:${col}`).join(' ')

function refusalCodes(library: Library, spec: Spec): string[] {
  try {
    library.compile(spec)
    return []
  } catch (error) {
    if (error instanceof library.SpecError) return error.diagnostics.map(({ code }) => code)
    throw error
  }
}

/** Throws if the case fails. Returns how many configurations it ran. */
export function runCase(library: Library, { spec, options, host = false, runs = [], refused }: Case): number {
  if (refused) {
    const codes = refusalCodes(library, spec)
    return codes.includes(refused) ? 1 : differ('refusal', refused, codes)
  }
  const subject = new Subject(library, spec, { host })
  if (subject.usesHost !== host) differ("needs the host's RegExp", host, subject.usesHost)
  let ran = 0
  for (const { input, tokens } of runs) {
    const source = typeof input === 'string' ? input : Uint8Array.from(input)
    const written = notation(expectedOf(subject.oracle, source, { unmatched: 'token', ...options }).tokens)
    if (written !== tokens) differ('the oracle against the written tokens', tokens, written)
    ran += subject.check(source, { unmatched: 'token', ...options })
    for (const other of [{ unmatched: 'throw' }, { unmatched: 'skip', keepSkipped: true }] as const)
      ran += subject.check(source, { ...options, ...other }, { stride: 3 })
  }
  return ran
}
