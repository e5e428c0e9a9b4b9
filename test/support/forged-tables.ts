// Tables that were altered and then given a right checksum. `load` may refuse one, or open it as some other lexer.
// That lexer's tokens mean nothing, but it must end, stay inside its input, and leave every other lexer alone.

import fc from 'fast-check'
import type { Lexer, LoadOptions } from '../../src/contract/lexer.js'
import type { Spec } from '../../src/contract/spec.js'
import type { Token } from '../../src/contract/tokens.js'
import { FIRST_RULE_ACTION, RESUME_ACTION, STATE_SHIFT, TEST_ACTION } from '../../src/table/layout.js'
import { readTable } from '../../src/table/read.js'
import { writeTable } from '../../src/table/write.js'
import { type Library, SIFTED } from './runner.js'
import { differ, show } from './verifier.js'

const CHECKSUM_AT = 8
export const BODY_AT = 12

/** CRC-32 a bit at a time, written from the format's description and not shared with the library. */
export function seal(table: Uint8Array): Uint8Array {
  let crc = ~0
  for (const byte of table.subarray(BODY_AT)) {
    crc ^= byte
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1
  }
  new DataView(table.buffer, table.byteOffset).setUint32(CHECKSUM_AT, ~crc >>> 0, true)
  return table
}

/** Between them they use every part of a table. */
export const VICTIMS: Spec[] = [
  { rules: { far: /[ab]+c/, a: 'a', b: { match: 'b', skip: true } } },
  { rules: { peek: /a(?=bé)/, word: /\b(?<w>[abé]+)$/m, crab: '🦀', after: /(?<=\bab?é)\(/, any: /[^c]/ } },
  {
    modes: {
      out: { open: { match: '(', push: 'in', more: true }, a: /a+/, turn: { match: 'c', next: 'in' } },
      in: { close: { match: ')', pop: true }, b: { match: /b(?!ab)/, skip: true }, $include: 'out' },
    },
  },
  {
    modes: {
      out: { far: /a(?=[ab]*c)/, look: { match: /b+\(/, peek: true, next: 'in', push: 'in' }, end: { atEnd: true } },
      in: { quote: { match: /([ab])é?/, until: '$1)', pop: 2 }, other: [/\(a+b/, /\([ab]+é/] },
    },
  },
  // Saved with its words in a trie, and a sieve.
  {
    strategy: 'first',
    rules: { far: /b+\(/, word: ['ab', 'a', 'é'], folded: { match: ['BA', 'É('], ignoreCase: true } },
  },
]

const SHORT = 'abé(ab)aac\n🦀(b(bab))ba é'
const INPUTS = ['', 'a', SHORT, `${SHORT.repeat(50)}${'ab'.repeat(150)}`]

function exercise(library: Library, lexer: Lexer): void {
  const drain = (length: number, produce: () => Iterable<Token>) => {
    let last = 0
    try {
      for (const token of produce()) {
        const sound = last <= token.start && (token.start < token.end || token.start === length) && token.end <= length
        if (!sound || !lexer.types.includes(token.type))
          differ('a forged table', `a token in ${last}..${length}`, token)
        last = token.end
      }
    } catch (error) {
      if (!(error instanceof library.LexError)) throw error
    }
  }
  const options = { unmatched: 'token', keepSkipped: true } as const
  for (const text of INPUTS) {
    const bytes = new TextEncoder().encode(text)
    drain(text.length, function* () {
      const tokens = lexer.tokenize(text, options)
      for (let i = 0; i < Math.min(tokens.length, 20); i++)
        for (const name in tokens.groups(i)) tokens.column(name).numbers()
      yield* tokens
    })
    drain(bytes.length, () => lexer.cursor(bytes, options))
    drain(bytes.length, () => lexer.tokenize(bytes))
    drain(bytes.length, function* () {
      const stream = lexer.stream(options)
      for (let at = 0, size = 1; at < bytes.length; at += size++) yield* stream.write(bytes.subarray(at, at + size))
      yield* stream.end()
    })
  }
}

export class Forger {
  readonly tables: Uint8Array[]
  private readonly bystander: Lexer
  private readonly before: string

  constructor(private readonly library: Library) {
    this.tables = VICTIMS.map((spec) => library.compile(spec, spec.strategy ? SIFTED : {}).serialize())
    this.bystander = library.compile(VICTIMS[2])
    this.before = this.witness()
  }

  /** Returns whether the table was opened. */
  attempt(table: Uint8Array, hooks?: LoadOptions['hooks']): boolean {
    let lexer: Lexer
    try {
      lexer = this.library.load(seal(table), { hooks })
    } catch (error) {
      if (error instanceof this.library.TableError) return false
      throw error
    }
    exercise(this.library, lexer)
    if (this.witness() !== this.before) differ('another lexer', this.before, this.witness())
    return true
  }

  private witness(): string {
    return show([...this.bystander.tokenize(SHORT, { unmatched: 'token' })])
  }
}

export function forgedTables(library: Library) {
  const forger = new Forger(library)
  const byte = fc.oneof(fc.nat(12), fc.nat(255))
  const replace = fc.tuple(fc.noBias(fc.nat(9999)), fc.constant(1), fc.tuple(byte))
  const splice = fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(3), fc.array(byte, { maxLength: 5 }))
  const edits = fc.array(fc.oneof(replace, replace, replace, splice), { minLength: 1, maxLength: 3 })
  return fc.property(fc.nat(VICTIMS.length - 1), edits, (victim, edits) => {
    const bytes = [...forger.tables[victim]]
    for (const [at, drop, put] of edits) bytes.splice(BODY_AT + (at % (bytes.length - BODY_AT)), drop, ...put)
    forger.attempt(Uint8Array.from(bytes))
  })
}

/** Changed bytes seldom make a side scan or a new kind of action, so this changes a table's parts and writes it again. */
export function forgedParts(library: Library) {
  const forger = new Forger(library)
  const pick = fc.noBias(fc.nat(9999))
  const cell = fc.tuple(
    pick,
    pick,
    pick,
    fc.constantFrom('none', 'rule', 'test', 'test', 'resume', 'resume'),
    fc.boolean(),
  )
  const change = fc.constantFrom<object>(
    ...[{ peek: true, more: false }, { more: true }, { until: '$1' }, { until: 'a$&' }, { looksFar: true }],
    ...[{ back: 1 }, { back: 16 }, { pops: 3 }, { push: 0 }, { next: 0 }],
  )
  const changes = fc.array(fc.tuple(pick, change), { maxLength: 2 })
  const stepChanges = fc.array(fc.tuple(pick, fc.nat(4), fc.nat(10)), { maxLength: 4 })
  const ends = fc.option(pick)
  return fc.property(
    fc.nat(VICTIMS.length - 1),
    fc.array(cell, { maxLength: 4 }),
    changes,
    stepChanges,
    ends,
    (victim, cells, changes, stepChanges, end) => {
      const { grammar, dfa } = readTable(forger.tables[victim], undefined)
      const rule = (pick: number) => FIRST_RULE_ACTION + (pick % (grammar.actions.length - FIRST_RULE_ACTION))
      const width = dfa.alphabet.classes + 1
      for (const [at, state, action, kind, isWholeRow] of cells) {
        const from = width + (at % (dfa.cells.length - width))
        const row = from - (from % width)
        const id = { none: 0, rule: rule(action), test: TEST_ACTION, resume: RESUME_ACTION }[kind]
        dfa.cells.fill(
          ((state % dfa.states) << STATE_SHIFT) | id,
          isWholeRow ? row : from,
          isWholeRow ? row + width - 1 : from + 1,
        )
      }
      const actions = [...grammar.actions]
      for (const [pick, fields] of changes) actions[rule(pick)] = { ...actions[rule(pick)], ...fields }
      const steps = actions.flatMap(({ groups, opener }) => (groups ?? opener)?.matcher?.steps ?? [])
      for (const [pick, field, value] of steps.length ? stepChanges : []) steps[pick % steps.length][field] = value
      const ends = end === null ? grammar.ends : grammar.ends.map(() => rule(end))
      forger.attempt(writeTable({ ...grammar, actions, ends }, dfa))
    },
  )
}
