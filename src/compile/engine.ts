// Chooses and builds a spec's automaton.
//
// The dense table takes from a millisecond to seconds to build, and listing Unicode properties takes milliseconds too.
// A short job should pay for neither. So under 'auto' scans start on a lazy automaton, whose patterns are right only up
// to the highest character so far, and move to the dense table once they have paid for it (builder.ts).

import { determinize } from '../automata/dense.js'
import { LazyAutomaton } from '../automata/lazy.js'
import { buildMachine, type Machine } from '../automata/machine.js'
import { minimize } from '../automata/minimize.js'
import { finish, type Work } from '../automata/work.js'
import { TableError } from '../contract/errors.js'
import type { CompileOptions } from '../contract/spec.js'
import { SpecError } from '../contract/spec-error.js'
import { CODE_POINT_END, UNIT_END } from '../pattern/charset.js'
import type { ParsedPattern } from '../pattern/ir.js'
import { parseLiteral, parseRegex } from '../pattern/parse.js'
import { hasListedFrom, listClass } from '../pattern/unicode.js'
import { decode, type Units } from '../runtime/text/encoding.js'
import type { Engine } from '../runtime/tokens/program.js'
import { diagnostic } from '../spec/diagnostics.js'
import { type FlatPattern, type FlatSpec, mayReadUnicode, type ReadOptions } from '../spec/flat.js'
import { readSpec } from '../spec/read.js'
import { readsGroups } from '../spec/until.js'
import { MOST_WORD_CELLS } from '../spec/words.js'
import { MAX_STATES } from '../table/layout.js'
import { type Automaton, type Dfa, denseAutomaton, type Grammar } from '../table/types.js'
import { writeTable } from '../table/write.js'
import { PacedBuilder } from './builder.js'
import { type Numbering, numberActions } from './grammar.js'
import { hostsOf, type SpecHosts } from './hosts.js'
import { sieveOf } from './sieve.js'
import { listWords } from './words.js'

const CACHE_BYTES = 32 << 20
/** The default `maxStates` is this plus a share for each NFA state: a big spec is no sign of a blow-up. */
const BASE_STATES = 10_000
const STATES_PER_NFA_STATE = 4
/** A longer input is not searched for its highest character. */
const MOST_SEARCHED = 1 << 18
/** Latin, Greek, Cyrillic, Hebrew and Arabic are below this. */
const FIRST_LIMIT = 0x800

/** The least limit under which the patterns are right for an input. */
function limitFor(input?: Units): number {
  if (input === undefined || input.length > MOST_SEARCHED) return CODE_POINT_END
  // Any limit is right for Latin-1, so bytes are taken as UTF-8.
  const text = decode(input, false)
  if (!/[\u0800-\uffff]/.test(text) || !hasListedFrom(text, FIRST_LIMIT)) return FIRST_LIMIT
  return /[\ud800-\udbff]/.test(text) && hasListedFrom(text, UNIT_END) ? CODE_POINT_END : UNIT_END
}

/** The spec with its patterns right below `limit`. */
function* widen(flat: FlatSpec, limit: number): Work<FlatSpec> {
  const wider = new Map<ParsedPattern, ParsedPattern>()
  for (const pattern of flat.modes.flatMap(({ patterns }) => patterns)) {
    const { source, flags, isLiteral, parsed, behaviour } = pattern
    if (wider.has(parsed) || !mayReadUnicode(pattern)) continue
    // Listing a property takes milliseconds for each plane, and is remembered.
    for (const property of /[uv]/.test(flags) && !parsed.host ? (source.match(/\\p\{.*?\}|\\./gi) ?? []) : []) {
      for (let end = UNIT_END; property.length > 2 && end < Math.min(limit, 4 * UNIT_END); end += UNIT_END)
        yield void listClass(`\\p${property.slice(2)}`, end)
    }
    const { root } = isLiteral
      ? parseLiteral(source, flags === 'i', limit)
      : parseRegex(source, flags, limit, readsGroups(behaviour.until), !parsed.host || !!parsed.behind)
    wider.set(parsed, { ...parsed, root })
    yield
  }
  const widened = (pattern: FlatPattern): FlatPattern => {
    const parsed = wider.get(pattern.parsed)
    return parsed ? { ...pattern, parsed } : pattern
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

type EngineOptions = CompileOptions & Pick<ReadOptions, 'allowEmpty' | 'mostWordCells'> & { eager?: boolean }

export class SpecEngine implements Engine {
  readonly grammar: Grammar
  readonly hosts?: SpecHosts
  readonly builder: PacedBuilder = new PacedBuilder(() => this.build())
  private readonly flat: FlatSpec
  private readonly numbering: Numbering
  private readonly options: CompileOptions
  /** The patterns of `flat` are right below this code point. */
  private readonly flatLimit: number
  /** The widest machine so far, its limit, and its lazy automaton. */
  private widest?: { limit: number; machine: Machine; lazy?: Automaton }
  private dfa?: Dfa

  constructor(spec: unknown, options: EngineOptions) {
    checkOptions(options)
    const { mostWordCells = options.eager ? -1 : MOST_WORD_CELLS } = options
    const { flat, errors } = readSpec(spec, { ...options, mostWordCells, limit: FIRST_LIMIT })
    if (errors.length) throw new SpecError(errors)
    this.flat = flat
    this.options = { ...options }
    this.numbering = numberActions(flat)
    this.grammar = {
      ...this.numbering.grammar,
      words: listWords(flat, this.numbering.actions, this.numbering.hostsBefore),
      sieve: sieveOf(flat.modes[flat.start].patterns, options.eager),
    }
    this.hosts = hostsOf(flat, this.numbering)
    this.flatLimit = flat.modes.some(({ patterns }) => patterns.some(mayReadUnicode)) ? FIRST_LIMIT : CODE_POINT_END
    if (options.engine === 'dense' || options.engine === 'lazy') this.builder.finish()
  }

  /** Makes `widest` right below `limit`. */
  private *reach(limit: number): Work<NonNullable<SpecEngine['widest']>> {
    if (this.widest && this.widest.limit >= limit) return this.widest
    const flat = limit > this.flatLimit ? yield* widen(this.flat, limit) : this.flat
    const machine = yield* buildMachine(flat, this.numbering.actions)
    // A scan may have needed one meanwhile.
    if (!this.widest || this.widest.limit < limit) this.widest = { limit: Math.max(limit, this.flatLimit), machine }
    return this.widest
  }

  private lazy(limit: number): Automaton {
    const widest = finish(this.reach(limit))
    widest.lazy ??= new LazyAutomaton(widest.machine, this.options.cacheBytes ?? CACHE_BYTES)
    return widest.lazy
  }

  private *dense(machine: Machine, maxStates: number): Work<Dfa | undefined> {
    // The dead state is not counted.
    const dfa = yield* determinize(machine, maxStates + 1)
    return dfa && (yield* minimize(dfa))
  }

  private *build(): Work<Automaton> {
    const { engine } = this.options
    const { machine } = yield* this.reach(CODE_POINT_END)
    yield
    const usual = engine === 'dense' ? MAX_STATES : BASE_STATES + STATES_PER_NFA_STATE * machine.nfa.ops.length
    const { maxStates = usual } = this.options
    this.dfa = engine === 'lazy' ? undefined : yield* this.dense(machine, maxStates)
    if (engine === 'dense' && !this.dfa) {
      const message = `the dense table would pass maxStates (${Math.min(maxStates, MAX_STATES - 1)}) or the table size limit; use engine 'auto' or 'lazy'`
      throw new SpecError([diagnostic('error', 'limit', message, { path: [] })])
    }
    const last = this.dfa ? denseAutomaton(this.dfa) : this.lazy(CODE_POINT_END)
    this.widest = undefined
    return last
  }

  automaton(input?: Units): Automaton {
    return this.builder.last ?? this.lazy(this.widest?.limit === CODE_POINT_END ? CODE_POINT_END : limitFor(input))
  }

  serialize(): Uint8Array<ArrayBuffer> {
    if (this.hosts) {
      throw new TableError(
        `Rule "${this.hosts.rule}" has a host pattern, which cannot be saved in a table. Rewrite it with a mode or "extend".`,
      )
    }
    checkHooks(this.grammar)
    this.builder.finish()
    this.dfa ??= finish(this.dense(finish(this.reach(CODE_POINT_END)).machine, this.options.maxStates ?? MAX_STATES))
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
