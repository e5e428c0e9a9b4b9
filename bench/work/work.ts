// A case made ready to run. What it derives is made on first use and kept for the sections that follow.

import { writeFileSync } from 'node:fs'
import { compile, type Lexer, type ScanOptions, type Spec } from 'spanlex'
import { buildFile } from '../paths.js'
import { type Grammar, readGrammar } from '../peers/grammar.js'
import { Unsupported } from '../peers/pattern.js'
import type { Plan } from '../peers/plan.js'
import { planFor } from '../peers/planner.js'
import type { Case } from './cases.js'

/** All that another process or a browser needs, apart from the input. It survives JSON. */
export interface Job {
  spec: Spec
  options: ScanOptions
  plan?: Plan
}

export class Work {
  readonly spec: Spec
  readonly lexer: Lexer
  readonly bytes: Uint8Array
  readonly text: string
  readonly options: ScanOptions
  #grammar?: Grammar
  #plan?: Plan

  constructor(readonly source: Case) {
    this.spec = source.spec()
    this.lexer = compile(this.spec)
    this.bytes = new TextEncoder().encode(source.text())
    // Decoded afresh, so that it is a flat string, as one read from a file is.
    this.text = new TextDecoder().decode(this.bytes)
    this.options = source.errors ? { unmatched: 'token' } : {}
  }

  get name(): string {
    return this.source.name
  }

  get grammar(): Grammar {
    this.#grammar ??= readGrammar(this.spec, this.lexer.types)
    return this.#grammar
  }

  get plan(): Plan {
    this.#plan ??= planFor(this.grammar, [this.text])
    return this.#plan
  }

  /** Throws Unsupported for a spec that a stream refuses, such as one with a host pattern. */
  requireStream(): void {
    try {
      this.lexer.stream(this.options)
    } catch (error) {
      throw error instanceof Error ? new Unsupported(error.message) : error
    }
  }

  /** Writes the input where another process can read it. */
  saveInput(): string {
    const path = buildFile(`${this.name}.input`)
    writeFileSync(path, this.bytes)
    return path
  }
}

/** JSON in which a RegExp is written as a spec file would have it. */
export function jobJson(job: Job): string {
  return JSON.stringify(job, (_, value: unknown) =>
    value instanceof RegExp ? { regex: value.source, flags: value.flags } : value,
  )
}
