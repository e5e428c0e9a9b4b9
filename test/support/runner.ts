// Runs one spec and one input through every configuration, against the oracle: engines, kinds of input, drivers.
// It takes the library as an argument and uses no Node built-in and no test framework, so that it runs in browsers too.

import type { LexFailure } from '../../src/contract/errors.js'
import type { Lexer, LoadOptions, ScanOptions } from '../../src/contract/lexer.js'
import type { CompileOptions, Spec } from '../../src/contract/spec.js'
import type * as spanlex from '../../src/index.js'
import { findProgram, programOf } from '../../src/runtime/scan/lexer.js'
import { type Driver, everyChunking, interrupted, streamDriver, wholeInputDrivers } from './drivers.js'
import { expectedOf, type Source } from './expected.js'
import { flatten } from './flatten.js'
import { Oracle } from './oracle.js'
import { clip, differ, Mismatch, show, Verifier } from './verifier.js'

export type Library = Pick<
  typeof spanlex,
  'compile' | 'load' | 'STOP' | 'Interner' | 'LexError' | 'SpecError' | 'TableError'
>

export const TINY_CACHE: CompileOptions = { engine: 'lazy', cacheBytes: 256 }

/** The 'tuned' lexer's table gets pairs and open states as soon as it can use them, and its lanes take any input. */
export const optionsOf = (engine: string, options: ScanOptions) =>
  engine === 'tuned' ? { ...options, eager: true } : options

/** The 'sifted' lexer has all its literals in a trie, and a sieve from the start, however little that rules out. */
export const SIFTED = { eager: true } as CompileOptions

export interface SubjectOptions {
  /** Only the 'sifted' lexer is made, and one that is loaded from it. */
  sifted?: boolean
  /** The spec may need the host's RegExp. Otherwise it must compile without, and so stream and save. */
  host?: boolean
  /** The spec may be too big for a dense table. */
  big?: boolean
  /** No pattern with a loop can match the oracle's FENCE. */
  fenced?: boolean
}

export interface Plan {
  /** Where to cut a stream of this many units. */
  chunkings?: (length: number) => number[][]
  /** Run only one configuration in `stride`, starting with number `phase`. The default one always runs. */
  stride?: number
  phase?: number
  /** The `failure` of the error, in `failureNotation`. */
  failure?: string
}

export const failureNotation = (failure?: LexFailure) =>
  failure ? `${failure.rules}@${failure.line}:${failure.col}` : 'none'

/**
 * The lexers whose `failure` a lexer may give. A dense table has no states from which nothing can match, so a rule like
 * `a[]` fails sooner there than in a lazy one. The default engine starts as one and becomes the other. Words in a trie
 * have no part in a failure.
 */
const modelsOf = (engine: string) =>
  /sifted/.test(engine)
    ? [engine]
    : /auto|moving/.test(engine)
      ? ['lazy', 'dense']
      : /lazy|tiny cache/.test(engine)
        ? ['lazy']
        : ['dense']

/**
 * Has each scan of a lazy lexer move to the dense table after a few windows, as the default engine does once. A lexer of
 * a built library cannot be opened from here, and stays lazy.
 */
function moving(lazy: Lexer, dense: Lexer): Lexer {
  const builder = findProgram(lazy)?.engine.builder
  let windows = 0
  if (builder) builder.work = () => (++windows % 3 ? undefined : programOf(dense).engine.automaton())
  return lazy
}

function hooksOf(spec: Spec): LoadOptions['hooks'] {
  const hooked = [...flatten(spec).modes.values()].flat().filter(({ value, extend }) => value || extend)
  return Object.fromEntries(hooked.map(({ type, value, extend }) => [type, { value, extend }]))
}

function formsOf(input: Source, options: ScanOptions): [string, Source, ScanOptions][] {
  const latin1: ScanOptions = { ...options, encoding: 'latin1' }
  if (typeof input !== 'string')
    return [
      ['bytes', input, options],
      ['latin1', input, latin1],
    ]
  const forms: [string, Source, ScanOptions][] = [
    ['string', input, options],
    ['bytes', new TextEncoder().encode(input), options],
  ]
  if (!/[\u0100-\uffff]/.test(input)) forms.push(['latin1', Uint8Array.from(input, (c) => c.charCodeAt(0)), latin1])
  return forms
}

/** A spec, compiled for each engine. */
export class Subject {
  readonly oracle: Oracle
  readonly lexers = new Map<string, Lexer>()
  readonly usesHost: boolean
  private readonly names: spanlex.Interner

  constructor(
    private readonly library: Library,
    readonly spec: Spec,
    { host = false, big = false, fenced = false, sifted = false }: SubjectOptions = {},
  ) {
    this.names = new library.Interner()
    this.oracle = new Oracle(spec, fenced)
    this.usesHost = host && !this.compileUnlessRefused({ engine: 'lazy', hostPatterns: false })
    const hostPatterns = this.usesHost
    const eager = library.compile(spec, { ...SIFTED, engine: 'lazy', hostPatterns })
    this.lexers.set('sifted', eager)
    if (sifted) {
      const whole = library.compile(spec, SIFTED)
      if (whole.stats.engine === 'dense') this.lexers.set('sifted and loaded', library.load(whole.serialize()))
      return
    }
    const auto = library.compile(spec, { hostPatterns })
    this.lexers.set('auto', auto)
    this.lexers.set('lazy', library.compile(spec, { engine: 'lazy', hostPatterns }))
    this.lexers.set('tiny cache', library.compile(spec, { ...TINY_CACHE, hostPatterns }))
    if (big && auto.stats.engine === 'lazy') return
    const dense = library.compile(spec, { engine: 'dense', hostPatterns })
    this.lexers.set('dense', dense)
    this.lexers.set('tuned', library.compile(spec, { engine: 'dense', hostPatterns }))
    this.lexers.set('moving', moving(library.compile(spec, { engine: 'lazy', hostPatterns }), dense))
    if (!this.usesHost) this.lexers.set('loaded', library.load(dense.serialize(), { hooks: hooksOf(spec) }))
  }

  /** Throws at the first configuration that differs from the oracle. Returns how many it ran. */
  check(input: Source, scanOptions: ScanOptions = {}, plan: Plan = {}): number {
    const { chunkings = everyChunking, stride = 1, phase = 0 } = plan
    let number = 0
    let ran = 0
    for (const [form, source, options] of formsOf(input, scanOptions)) {
      const expected = expectedOf(this.oracle, source, options)
      const streams: Driver[] = this.usesHost ? [] : chunkings(source.length).map(streamDriver)
      const modes = 'modes' in this.spec ? Object.keys(this.spec.modes) : [undefined]
      const [, , scan, , cursor] = wholeInputDrivers
      const disturbed = [scan, cursor, ...streams.slice(-1)].map((driver) => interrupted(driver, modes))
      for (const [index, driver] of [...wholeInputDrivers, ...disturbed, ...streams].entries())
        for (const [engine, lexer] of this.lexers) {
          const isDefault = (engine === 'auto' && driver === wholeInputDrivers[0]) || (engine === 'tuned' && index < 3)
          if (number++ % stride !== phase % stride && !isDefault) continue
          const verifier = new Verifier(expected, lexer.types, 'modes' in this.spec, this.names)
          try {
            driver.drive({ library: this.library, lexer, source, options: optionsOf(engine, options), verifier })
            if (verifier.hasFailed) {
              const { failure } = verifier
              const allowed = modelsOf(engine).flatMap((model) => this.failures(model, source, options))
              if (!allowed.some((one) => show(one) === show(failure))) differ('failure', allowed, failure)
              // Read as Latin-1, bytes are other text.
              const isWritten = plan.failure && engine !== 'sifted' && (form !== 'latin1' || typeof input === 'string')
              if (isWritten && failureNotation(failure) !== plan.failure) differ('failure', plan.failure, failure)
            }
          } catch (error) {
            const what = error instanceof Mismatch ? error.message : (error as Error).stack
            const repro = `spec ${clip(show(this.spec), 4000)}\ninput ${clip(show(input), 600)}\noptions ${show(options)}`
            throw new Mismatch(`${engine}, ${form}, ${driver.name}: ${what}\n${repro}`)
          }
          ran++
        }
    }
    return ran
  }

  /** The `failure` that `tokenize` gives, or an empty list if there is no such lexer. */
  private failures(engine: string, source: Source, options: ScanOptions): (LexFailure | undefined)[] {
    try {
      this.lexers.get(engine)?.tokenize(source, options)
      return []
    } catch (error) {
      if (error instanceof this.library.LexError) return [error.failure]
      throw error
    }
  }

  private compileUnlessRefused(options: CompileOptions): Lexer | undefined {
    try {
      return this.library.compile(this.spec, options)
    } catch (error) {
      if (error instanceof this.library.SpecError) return undefined
      throw error
    }
  }
}
