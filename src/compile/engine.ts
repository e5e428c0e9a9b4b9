// Chooses and builds a spec's automaton.
//
// Building the dense table and listing Unicode properties each take milliseconds, which a process that lexes one line
// should not pay. So under 'auto' the first few short inputs run on a lazy automaton whose patterns are right only up
// to the highest character of that input, and the real automaton is built when more than that is asked of it.

import { determinize } from '../automata/dense.js'
import { LazyAutomaton } from '../automata/lazy.js'
import { buildMachine, type Machine } from '../automata/machine.js'
import { minimize } from '../automata/minimize.js'
import { SpecError, TableError } from '../contract/errors.js'
import type { CompileOptions } from '../contract/spec.js'
import { CODE_POINT_END, UNIT_END } from '../pattern/charset.js'
import { parseLiteral, parseRegex } from '../pattern/parse.js'
import type { Units } from '../runtime/text/encoding.js'
import type { Engine, Hosts } from '../runtime/tokens/program.js'
import { diagnostic } from '../spec/diagnostics.js'
import type { FlatPattern, FlatSpec, ReadOptions } from '../spec/flat.js'
import { readSpec } from '../spec/read.js'
import { readsGroups } from '../spec/until.js'
import { MAX_STATES } from '../table/layout.js'
import { type Automaton, type Dfa, denseAutomaton, type Grammar } from '../table/types.js'
import { writeTable } from '../table/write.js'
import { type Numbering, numberActions } from './grammar.js'
import { hostsOf } from './hosts.js'

const CACHE_BYTES = 32 << 20
/** The default `maxStates` is this plus a share for each NFA state: a big spec is no sign of a blow-up. */
const BASE_STATES = 10_000
const STATES_PER_NFA_STATE = 4
/** The units of input that may be scanned before the real automaton is built. */
const WARM_UP = 16_384
/** Latin, Greek, Cyrillic, Hebrew and Arabic are below this. */
const FIRST_LIMIT = 0x800

function limitFor(input: Units): number {
  if (typeof input !== 'string') return input.some((byte) => byte >= 0x80) ? CODE_POINT_END : FIRST_LIMIT
  return /[\ud800-\udfff]/.test(input) ? CODE_POINT_END : /[\u0800-\uffff]/.test(input) ? UNIT_END : FIRST_LIMIT
}

/** False only if the pattern's sets cannot depend on Unicode data. */
function mayReadUnicode({ source, flags }: FlatPattern): boolean {
  return /\\p/i.test(source) || (flags.includes('i') && /[\x80-\uffff]|\\[ux\d]/.test(source))
}

function widen(flat: FlatSpec, limit: number): FlatSpec {
  const widened = (pattern: FlatPattern): FlatPattern => {
    if (!mayReadUnicode(pattern)) return pattern
    const { source, flags, isLiteral } = pattern
    const { root } = isLiteral
      ? parseLiteral(source, flags === 'i', limit)
      : parseRegex(source, flags, limit, readsGroups(pattern.behaviour.until))
    return { ...pattern, parsed: { ...pattern.parsed, root } }
  }
  return { ...flat, modes: flat.modes.map((mode) => ({ ...mode, patterns: mode.patterns.map(widened) })) }
}

function checkOptions({ engine, maxStates, cacheBytes }: CompileOptions): void {
  if (engine !== undefined && !['auto', 'dense', 'lazy'].includes(engine)) {
    throw new RangeError(`engine must be 'auto', 'dense' or 'lazy', not ${engine}`)
  }
  for (const [name, value] of Object.entries({ maxStates, cacheBytes })) {
    if (value !== undefined && !(value >= 0)) throw new RangeError(`${name} must be a size, not ${value}`)
  }
}

export class SpecEngine implements Engine {
  readonly grammar: Grammar
  readonly hosts?: Hosts
  private readonly flat: FlatSpec
  private readonly numbering: Numbering
  private readonly options: CompileOptions
  private real?: Automaton
  /** Null if the DFA is too large. */
  private dfa?: Dfa | null
  private warmUps?: Map<number, Automaton>
  private warmUpLeft = WARM_UP

  constructor(spec: unknown, options: CompileOptions & Pick<ReadOptions, 'allowEmpty'>) {
    checkOptions(options)
    const { flat, errors } = readSpec(spec, { ...options, limit: FIRST_LIMIT })
    if (errors.length) throw new SpecError(errors)
    this.flat = flat
    this.options = { ...options }
    this.numbering = numberActions(flat)
    this.grammar = this.numbering.grammar
    this.hosts = hostsOf(flat, this.numbering)
    if (options.engine === 'dense' || options.engine === 'lazy') this.automaton()
  }

  private machine(limit: number): Machine {
    return buildMachine(limit > FIRST_LIMIT ? widen(this.flat, limit) : this.flat, this.numbering.actions)
  }

  private lazy(machine: Machine): Automaton {
    return new LazyAutomaton(machine, this.options.cacheBytes ?? CACHE_BYTES)
  }

  private dense(machine: Machine, maxStates: number): Dfa | null {
    // The dead state is not counted.
    const dfa = determinize(machine, maxStates + 1)
    return dfa ? minimize(dfa) : null
  }

  automaton(input?: Units): Automaton {
    if (this.real) return this.real
    this.warmUpLeft -= input === undefined ? Infinity : input.length + 1
    if (input !== undefined && this.warmUpLeft >= 0) {
      const limit = limitFor(input)
      this.warmUps ??= new Map()
      if (!this.warmUps.has(limit)) this.warmUps.set(limit, this.lazy(this.machine(limit)))
      return this.warmUps.get(limit) as Automaton
    }
    const { engine } = this.options
    const machine = this.machine(CODE_POINT_END)
    const usual = engine === 'dense' ? MAX_STATES : BASE_STATES + STATES_PER_NFA_STATE * machine.nfa.ops.length
    const { maxStates = usual } = this.options
    const dfa = engine === 'lazy' ? null : this.dense(machine, maxStates)
    if (engine === 'dense' && !dfa) {
      const message = `the dense table would pass maxStates (${Math.min(maxStates, MAX_STATES - 1)}) or the table size limit; use engine 'auto' or 'lazy'`
      throw new SpecError([diagnostic('error', 'limit', message, { path: [] })])
    }
    this.dfa = dfa ?? undefined
    this.warmUps = undefined
    this.real = dfa ? denseAutomaton(dfa) : this.lazy(machine)
    return this.real
  }

  serialize(): Uint8Array<ArrayBuffer> {
    if (this.hosts) {
      throw new TableError(
        `Rule "${this.hosts.rule}" has a host pattern, which cannot be saved in a table. Rewrite it with a mode or "extend".`,
      )
    }
    checkHooks(this.grammar)
    this.automaton()
    if (this.dfa === undefined)
      this.dfa = this.dense(this.machine(CODE_POINT_END), this.options.maxStates ?? MAX_STATES)
    if (!this.dfa) {
      throw new TableError(
        'Only a dense table can be saved, and this spec is too large for one (see maxStates). It runs on the lazy engine, so ship the spec.',
      )
    }
    return writeTable(this.grammar, this.dfa)
  }
}

/** `load` is given hooks by rule name, so each name can have only one of each. */
function checkHooks({ actions, types }: Grammar): void {
  for (const name of ['value', 'extend'] as const) {
    const byKind = new Map<number, unknown>()
    for (const { kind, [name]: hook } of actions) {
      if (hook && hook !== (byKind.get(kind) ?? hook)) {
        throw new TableError(
          `Rule "${types[kind]}" has several "${name}" functions, and a table takes one for each rule name. Share one function, or use two names.`,
        )
      }
      if (hook) byKind.set(kind, hook)
    }
  }
}
