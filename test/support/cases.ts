// Runs an entry of test/cases.json. The written tokens pin the oracle, and the oracle pins every configuration.

import type { ScanOptions } from '../../src/contract/lexer.js'
import type { Spec } from '../../src/contract/spec.js'
import type { Token } from '../../src/contract/tokens.js'
import { expectedOf } from './expected.js'
import { type Library, Subject } from './runner.js'
import { differ, show } from './verifier.js'

export interface CaseRun {
  /** Text, or a list of bytes. */
  input: string | number[]
  /** Each is written `type"text"@line:col`, under `unmatched: 'token'`. */
  tokens: string
  /** The stack and then the mode at the end of those tokens. */
  modes?: string
  /** Under `unmatched: 'throw'`: the error as `code@line:col`, and its failure as `rule,rule@line:col` or `none`. */
  error?: string
  failure?: string
}

export interface Case {
  name: string
  spec: Spec
  options?: ScanOptions
  /** The spec needs the host's RegExp. */
  host?: boolean
  runs?: CaseRun[]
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
  for (const { input, tokens, modes, error, failure } of runs) {
    const source = typeof input === 'string' ? input : Uint8Array.from(input)
    const expected = expectedOf(subject.oracle, source, { unmatched: 'token', ...options })
    const thrown = expectedOf(subject.oracle, source, { ...options, unmatched: 'throw' }).error
    const found = {
      tokens: notation(expected.tokens),
      modes: modes && [...expected.stack, expected.mode].join(' '),
      error: error && thrown && `${thrown.code}@${thrown.line}:${thrown.col}`,
    }
    if (show(found) !== show({ tokens, modes, error }))
      differ('the oracle against what is written', { tokens, modes, error }, found)
    ran += subject.check(source, { unmatched: 'token', ...options })
    ran += subject.check(source, { ...options, unmatched: 'throw' }, { stride: error ? 1 : 3, failure })
    ran += subject.check(source, { ...options, unmatched: 'skip', keepSkipped: true }, { stride: 3 })
  }
  return ran
}
