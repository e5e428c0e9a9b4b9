// Compiles the spec for the page, and counts the tokens of the whole text.

import { expose } from 'comlink'
import { compile, type Lexer, TableError } from 'spanlex'
import { parseSpec } from '../lexing/parse-spec.js'

export interface Survey {
  types: readonly string[]
  /** By kind: all matches, and those that are not skipped. */
  matches: number[]
  reported: number[]
  milliseconds: number
  /** Absent if the spec has a host pattern, or is too large to save. */
  table: Uint8Array | undefined
}

let last: { source: string; lexer: Lexer; table: Uint8Array | undefined } | undefined

function prepare(source: string): NonNullable<typeof last> {
  const spec = parseSpec(source)
  const lexer = compile(spec)
  try {
    return { source, lexer, table: lexer.serialize() }
  } catch (error) {
    if (!(error instanceof TableError)) throw error
    // As the page will compile it, so that the time taken here holds there.
    return { source, lexer: compile(spec, { engine: 'lazy' }), table: undefined }
  }
}

function countKinds(lexer: Lexer, text: string, keepSkipped: boolean): number[] {
  const counts = lexer.types.map(() => 0)
  lexer.scan(
    text,
    (tokens) => {
      for (let index = 0; index < tokens.length; index++) counts[tokens.kind(index)]++
    },
    { unmatched: 'token', keepSkipped },
  )
  return counts
}

const api = {
  survey(source: string, text: string): Survey {
    if (last?.source !== source) last = prepare(source)
    const { lexer, table } = last
    const started = performance.now()
    const matches = countKinds(lexer, text, true)
    const milliseconds = performance.now() - started
    return { types: lexer.types, matches, reported: countKinds(lexer, text, false), milliseconds, table }
  },
}

export type TextApi = typeof api
expose(api)
