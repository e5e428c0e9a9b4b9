// Bytes -> a grammar and its DFA. The core checks nothing, so every number is checked here against its range as it is
// read. docs/table-format.md describes the format.

import { TableError } from '../contract/errors.js'
import type { Hooks, LoadOptions } from '../contract/lexer.js'
import { MAX_BACK } from './actions.js'
import {
  checksum,
  MAGIC,
  PREFIX_BYTES,
  SAVED_EXTEND,
  SAVED_FAR,
  SAVED_GROUPS,
  SAVED_MORE,
  SAVED_OPENER,
  SAVED_PEEK,
  SAVED_SKIP,
  SAVED_VALUE,
  V1_NEXT,
  V1_POP,
  V1_PUSH,
  VERSION,
} from './format.js'
import {
  ACTION_MASK,
  EXTRA_COLUMNS,
  FIRST_RULE_ACTION,
  MAX_ACTIONS,
  MAX_CELLS,
  MAX_CLASSES,
  MAX_STATES,
  RESUME_ACTION,
  STATE_SHIFT,
  TEST_ACTION,
} from './layout.js'
import { type Captures, forks, isBranch, mayLookAhead, namesOf } from './matcher.js'
import { MAX_DEPTH } from './memory.js'
import { FACTOR_UNITS, SIEVE_SIZE } from './sieve.js'
import { ALONE_FLAG, LOOK_AGAINST, MATCH, SAVE } from './steps.js'
import { FIRST_NODE, FOLDING, LONGEST_WORD } from './trie.js'
import { type Action, type Alphabet, actionRank, type Dfa, fixedActions, type Grammar } from './types.js'
import { type WordList, type Words, wordsOf } from './words.js'

/** Chance damage shows in the checksum, so the other checks need no words of their own. */
function ensure(condition: unknown, what = 'contents'): void {
  if (!condition) throw new TableError(`The table is damaged: bad ${what}`)
}

class Reader {
  at = PREFIX_BYTES

  constructor(
    private readonly bytes: Uint8Array,
    readonly version: number,
  ) {}

  /** A number from `least` up to but not including `end`. */
  number(end = Infinity, least = 0): number {
    let byte = this.bytes[this.at++]
    let value = byte & 0x7f
    for (let shift = 7; byte >= 0x80 && shift < 28; shift += 7) {
      byte = this.bytes[this.at++]
      value |= (byte & 0x7f) << shift
    }
    // Past the end of the table, `byte` is undefined.
    if (!(byte < 0x80 && value >= least && value < end)) ensure(false)
    return value
  }

  list<T>(count: number, read: (index: number) => T): T[] {
    const items: T[] = []
    while (items.length < count) items.push(read(items.length))
    return items
  }

  numbers(count: number, end: number, least = 0): number[] {
    return this.list(count, () => this.number(end, least))
  }

  /** Numbers below `end`, each stored as its distance from the one before, which is at least `least`. */
  rising(count: number, end: number, least: number): number[] {
    let last = 0
    return this.list(count, () => {
      last += this.number(end - last, least)
      return last
    })
  }

  string(tooLong?: number): string {
    return this.list(this.number(tooLong), () => String.fromCharCode(this.number(0x10000))).join('')
  }

  strings(): string[] {
    return this.list(this.number(MAX_ACTIONS, 1), () => this.string())
  }
}

/** Versions 1 and 2 have the pattern's source. */
function readRegex(input: Reader): Captures {
  const regex = [input.string(), input.string()] as const
  ensure(/^[imsuv]*$/.test(regex[1]))
  try {
    return { regex, names: namesOf(...regex), looksAhead: mayLookAhead(regex[0]) }
  } catch {
    throw new TableError('The table has a pattern with groups that this host cannot run')
  }
}

/** `known` has the matchers so far. */
function readCaptures(input: Reader, known: Captures[]): Captures {
  const number = input.number(known.length + 1)
  if (number) return known[number - 1]
  const names = input.strings()
  const looksAhead = input.number(2) > 0
  const flags = input.number(ALONE_FLAG)
  const sets = input.list(input.number(), () => input.rising(input.number(), 0x110001, 0))
  const count = input.number()
  const steps = input.list(count, (index) => {
    const op = input.number(LOOK_AGAINST + 1)
    // Only a branch, which the core counts, can lead to a later step.
    const steps = isBranch(op) || op === MATCH ? count : index
    const next = input.number(steps)
    const other = input.number(forks(op) ? steps : op < SAVE ? 2 : 2 * names.length + 2)
    return [op, next, other, ...input.numbers(2, sets.length)]
  })
  return known[known.push({ names, looksAhead, matcher: { flags, sets, steps, entry: input.number(count) } }) - 1]
}

/** A rule's change of mode. */
function readMove(input: Reader, flags: number, modes: number): Pick<Action, 'pops' | 'next' | 'push'> {
  if (input.version > 1) {
    const pops = input.number(MAX_DEPTH + 1)
    const [next, push] = input.numbers(2, modes + 1)
    return { pops, next: next - 1, push: push - 1 }
  }
  const op = flags & 3
  const target = input.number(modes)
  return { pops: Number(op === V1_POP), next: op === V1_NEXT ? target : -1, push: op === V1_PUSH ? target : -1 }
}

function readGrammar(input: Reader, hooks: LoadOptions['hooks'], missing: Set<string>): Grammar {
  const isOld = input.version < 2
  const names = input.strings()
  const modes = input.strings()
  const [start, ...returns] = input.numbers(modes.length + 1, modes.length)
  const reach = input.number()
  const known: Captures[] = []
  let rank = 0
  const rules = input.list(input.number(MAX_ACTIONS - FIRST_RULE_ACTION + 1), (): Action => {
    const kind = input.number(names.length)
    const saved = input.number(isOld ? SAVED_FAR : 2 * SAVED_FAR)
    const flags = isOld ? saved & ~3 : saved
    const hook = <K extends keyof Hooks>(name: K, flag: number): Hooks[K] => {
      const given = hooks && Object.hasOwn(hooks, names[kind]) ? hooks[names[kind]]?.[name] : undefined
      if (flags & flag && typeof given !== 'function') missing.add(`"${name}" for rule "${names[kind]}"`)
      return flags & flag ? given : undefined
    }
    const move = readMove(input, saved, modes.length)
    const back = input.number(MAX_BACK + 1)
    const until = isOld ? '' : input.string()
    const readPattern = input.version > 2 ? readCaptures : readRegex
    const captures = flags & (SAVED_GROUPS | SAVED_OPENER) ? readPattern(input, known) : undefined
    const action = {
      kind,
      skip: (flags & SAVED_SKIP) > 0,
      more: (flags & SAVED_MORE) > 0,
      peek: (flags & SAVED_PEEK) > 0,
      ...move,
      until: until || undefined,
      value: hook('value', SAVED_VALUE),
      extend: hook('extend', SAVED_EXTEND),
      back,
      groups: flags & SAVED_GROUPS ? captures : undefined,
      opener: flags & SAVED_OPENER ? captures : undefined,
      looksFar: (flags & SAVED_FAR) > 0,
    }
    ensure(actionRank(action) >= rank)
    ensure(!action.peek || !(action.more || until || action.extend))
    rank = actionRank(action)
    return action
  })
  const actions = fixedActions(names.length).concat(rules)
  const ends = modes.map(() => (isOld ? 0 : input.number(actions.length)))
  for (const id of ends) ensure(!id || (id >= FIRST_RULE_ACTION && actionRank(actions[id])))
  return { types: [...names, '$error'], modes, start, returns, ends, reach, actions }
}

function readWords(input: Reader, { actions }: Grammar): Words | undefined {
  const lists = input.list(input.version > 2 ? input.number() : 0, (): WordList => {
    const root = input.number(FIRST_NODE, FOLDING)
    const action = root > FOLDING ? input.number(actions.length, FIRST_RULE_ACTION) : input.number(ACTION_MASK + 1)
    return { root, action, texts: input.list(input.number(), () => input.string(LONGEST_WORD + 1)) }
  })
  return lists.length ? wordsOf(lists, input.numbers(actions.length, MAX_STATES), input.number(2) > 0) : undefined
}

/** Each number is stored as its difference in bits from the one a step before, and most of those are 0. */
function readSieve(input: Reader): Uint16Array | undefined {
  let changes = input.version > 2 ? input.number() : 0
  if (!changes) return undefined
  const sieve = new Uint16Array(SIEVE_SIZE)
  for (let at = 0; changes--; ) {
    at += input.number(SIEVE_SIZE - at)
    sieve[at] = input.number()
  }
  for (let at = FACTOR_UNITS; at < SIEVE_SIZE; at++) sieve[at] ^= sieve[at - FACTOR_UNITS]
  return sieve
}

function readAlphabet(input: Reader): Alphabet {
  const classes = input.number(MAX_CLASSES + 1, 1)
  const contexts = input.number(0x10000, 1)
  const contextOf = input.numbers(classes, contexts)
  const bounds = [0].concat(input.rising(input.number(Infinity, 1) - 1, 0x110000, 1))
  return { classes, contexts, contextOf, bounds, boundClasses: input.numbers(bounds.length, classes) }
}

/** One half of each cell, as numbers that are 0 or pass `isValid`. */
function readPlane(input: Reader, size: number, width: number, isValid: (value: number) => boolean): Uint16Array {
  const plane = new Uint16Array(size)
  for (let row = width; row < size; row += width) {
    const model = row - width * input.number(row / width)
    plane.copyWithin(row, model, model + width)
    for (let runs = input.number(width + 1), at = row; runs; runs--) {
      at += input.number(row + width - at)
      const runEnd = at + input.number(row + width - at + 1, 1)
      const value = input.number(ACTION_MASK + 1)
      ensure(!value || isValid(value))
      while (at < runEnd) plane[at++] = value
    }
  }
  return plane
}

/** A new process runs a loop over every cell in the interpreter, so the host copies and searches where it can. */
function readRows(input: Reader, rows: number, width: number, isValid: (low: number) => boolean): Int32Array {
  const nexts = readPlane(input, rows * width, width, (row) => row < rows)
  const cells = new Int32Array(readPlane(input, rows * width, width, isValid))
  for (let at = 0; at < cells.length; at++) cells[at] |= nexts[at] << STATE_SHIFT
  return cells
}

/** Refuses what would let the core go round without consuming input. */
function checkProgress(cells: Int32Array, width: number, starts: readonly number[]): void {
  const has = (state: number, test: (action: number) => boolean): boolean =>
    cells.subarray(state * width, (state + 1) * width).some((cell) => test(cell & ACTION_MASK))
  // No state has this number.
  const halves = new Uint16Array(cells.buffer)
  const landings = new Set<number>()
  for (let at = halves.indexOf(RESUME_ACTION); at >= 0; at = halves.indexOf(RESUME_ACTION, at + 1))
    landings.add(cells[at >> 1] >>> STATE_SHIFT)
  for (let at = width - 1; at < cells.length; at += width)
    ensure(cells[at] >>> 0 < TEST_ACTION || (cells[at] & ACTION_MASK) === RESUME_ACTION)
  ensure(!cells.includes(TEST_ACTION))
  for (const landing of landings) ensure(!has(landing, (action) => action >= TEST_ACTION))
  for (const start of new Set(starts)) ensure(!has(start, (action) => action > 0 && action !== TEST_ACTION))
}

function readDfa(input: Reader, { types, modes, actions }: Grammar, words?: Words): Dfa {
  const alphabet = readAlphabet(input)
  const width = alphabet.classes + 1
  const entries = modes.length * alphabet.contexts
  const tooMany = Math.min(MAX_STATES, MAX_CELLS / (alphabet.classes + EXTRA_COLUMNS)) + 1
  const states = input.number(tooMany, 2)
  const ranks = words?.takesFirst ? words.ranks : []
  const starts = input.numbers(Math.max(modes.length - 1, ...ranks) * alphabet.contexts + alphabet.contexts, states, 1)
  const homes = [0].concat(input.numbers(states - 1, entries))
  const cells = readRows(
    input,
    states,
    width,
    (id) => id >= TEST_ACTION || (id >= FIRST_RULE_ACTION && id < actions.length),
  )
  checkProgress(cells, width, starts)
  const rivals = input.list(input.version > 1 ? input.number(states) : 0, (): [number, number[]] => [
    input.number(states),
    input.numbers(input.number(types.length), types.length - 1),
  ])
  const rows = input.version > 2 ? input.number(tooMany) : 0
  ensure(rows !== 1)
  const behind = rows ? readRows(input, rows, width, (badge) => badge < alphabet.classes) : undefined
  return { alphabet: { ...alphabet, behind }, states, starts, homes, cells, rivals: new Map(rivals) }
}

export function readTable(bytes: Uint8Array, hooks: LoadOptions['hooks']): { grammar: Grammar; dfa: Dfa } {
  const prefix = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  if (bytes.length < PREFIX_BYTES || prefix.getUint32(0, true) !== MAGIC)
    throw new TableError('This is not a spanlex table')
  const version = prefix.getUint32(4, true)
  if (!version || version > VERSION) {
    throw new TableError(
      `The table has format version ${version}, and this spanlex reads 1 to ${VERSION}; update spanlex`,
    )
  }
  ensure(prefix.getUint32(8, true) === checksum(bytes.subarray(PREFIX_BYTES)), 'checksum')
  const input = new Reader(bytes, version)
  const missing = new Set<string>()
  const grammar = readGrammar(input, hooks, missing)
  const words = readWords(input, grammar)
  const dfa = readDfa(input, grammar, words)
  const sieves = input.list(2, () => readSieve(input))
  ensure(input.at === bytes.length)
  if (missing.size) throw new TableError(`The table needs hooks, as load(bytes, { hooks }): ${[...missing].join(', ')}`)
  // A scan longer than the number of states has looped, whatever the table says.
  return {
    grammar: {
      ...grammar,
      reach: Math.min(grammar.reach, dfa.states),
      words,
      sieve: (isUtf8) => sieves[Number(isUtf8)],
    },
    dfa,
  }
}
