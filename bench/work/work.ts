// A case made ready to run. What it derives is made on first use.

import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { compile, type Lexer, type ScanOptions, type Spec } from 'spanlex'
import { BENCH, buildFile } from '../paths.js'
import { type Grammar, readGrammar } from '../peers/grammar.js'
import type { Plan } from '../peers/plan.js'
import { planFor } from '../peers/planner.js'
import type { Case } from './cases.js'
import { repeatTo } from './files.js'

const CHECKED_LENGTH = 100_000

/** The text up to the end of a token near `CHECKED_LENGTH`. */
function frontOf(text: string, lexer: Lexer): string {
  const tokens = lexer.tokenize(text.slice(0, CHECKED_LENGTH * 2), { unmatched: 'token' })
  for (let i = 0; i < tokens.length - 1; i++) if (tokens.end(i) >= CHECKED_LENGTH) return text.slice(0, tokens.end(i))
  return text
}

/** Learning a plan takes seconds and several sections need it, so it is saved under a hash of all that went into it. */
function savedPlan({ spec, lexer, bytes, grammar, text }: Work): Plan {
  const hash = createHash('sha256')
    .update(JSON.stringify([spec, lexer.types], (_, value) => (value instanceof RegExp ? `${value}` : value)))
    .update(bytes)
  for (const name of readdirSync(join(BENCH, 'peers'))) {
    if (name.endsWith('.ts')) hash.update(readFileSync(join(BENCH, 'peers', name)))
  }
  const path = buildFile(`plan-${hash.digest('hex').slice(0, 16)}.json`)
  if (!existsSync(path)) {
    writeFileSync(`${path}-${process.pid}`, JSON.stringify(planFor(grammar, [text])))
    renameSync(`${path}-${process.pid}`, path)
  }
  return JSON.parse(readFileSync(path, 'utf8'))
}

export class Work {
  readonly spec: Spec
  readonly lexer: Lexer
  readonly bytes: Uint8Array
  readonly text: string
  readonly options: ScanOptions
  #grammar?: Grammar
  #plan?: Plan

  constructor(
    readonly source: Case,
    { check }: { check?: boolean },
  ) {
    this.spec = source.spec()
    this.lexer = compile(this.spec)
    this.bytes = new TextEncoder().encode(check ? frontOf(source.text(), this.lexer) : source.text())
    // Decoded afresh, so that it is a flat string, as one read from a file is.
    this.text = new TextDecoder().decode(this.bytes)
    this.options = source.unmatched ? { unmatched: source.unmatched } : {}
  }

  get name(): string {
    return this.source.name
  }

  get grammar(): Grammar {
    this.#grammar ??= readGrammar(this.spec, this.lexer.types)
    return this.#grammar
  }

  get plan(): Plan {
    this.#plan ??= savedPlan(this)
    return this.#plan
  }

  /** The input, repeated on new lines until it has at least `size` bytes. */
  repeated(size: number): Uint8Array {
    return repeatTo(size, Buffer.concat([this.bytes, Buffer.from('\n')]))
  }
}
