// Numbers texts without making strings of them.
//
// A text is first spelled as a key, which is the same from a string, from UTF-8 and from Latin-1: ASCII takes four
// characters to a word, and any other text two UTF-16 units to a word. Keys lie end to end in one array,
//
//   | size | id | words … |        size: the length of ASCII, or the complement of the length of other text
//
// and each is spelled at the free end, so that adding it only moves that end. The words come in blocks of four, and the
// last block is never full and is padded with zeros. So most names are one block, and take no branch on their length.
// Strings are made from keys and never cut from an input, since an engine keeps all of a string alive for a slice.
//
// The table is open, at most half full, and probed in line. The hash multiplies each half of a word by a secret of this
// table. Whole words would let a difference in their top bits cancel, whatever the secret was.
//
// Most tokens get no further than a cache in front of all this. When many are read, the core gives each a ticket
// that stands for its text (assembly/tickets.ts), and a ticket that has been looked up once has a known id.

import type { Column, Tokens } from '../../contract/tokens.js'
import { TICKET_BITS } from '../../table/memory.js'
import { addressOf, coreView, giveTickets } from '../core/bulk.js'
import { characterLength, codePointAt, fromUnits, type Units, unitAt } from '../text/encoding.js'
import type { Source } from '../text/source.js'
import { SpanColumn } from './column.js'
import { Run } from './runs.js'
import { TokenList } from './tokens.js'

const HEADER = 2
/** The words before the first key: one for each half of a word of a block, and one to mix the blocks. */
const SECRETS = 9
const FIRST_BITS = 6
const NOT_ASCII = 0x80808080
const TICKET_SLOTS = 1 << TICKET_BITS
/** Until it has met this many tickets, an Interner may be a small one, and spends no memory on them. */
const LEAST_TICKETS = 512

const run = /* @__PURE__ */ new Run(giveTickets)
/** An empty Interner that is kept for its shape, as in `keepShapes`. It is null while it is being made. */
let specimen: Interner | null | undefined

/** Four words that keep the first n bytes of a block, from word 4n on. */
const MASKS = /* @__PURE__ */ Int32Array.from({ length: 68 }, (_, at) => {
  const bytes = (at >> 2) - 4 * (at & 3)
  return bytes > 3 ? -1 : bytes > 0 ? ~(-1 << (8 * bytes)) : 0
})

/** The tokens or the column of another copy of spanlex, which has a core of its own, are read by their texts. */
function checked(tokens: Tokens | Column): Tokens | Column {
  if (typeof tokens?.text !== 'function')
    throw new TypeError('An Interner takes the Tokens that a lexer gave, or a Column')
  return tokens
}

/** Fills `ids` up to the first ticket that is not known, and returns its index. A loop with no call is three times as fast. */
function recall(known: Float64Array, tickets: Float64Array, ids: Int32Array, from: number): number {
  let at = from
  for (; at < ids.length && known.length; at++) {
    const slot = (tickets[at] & (TICKET_SLOTS - 1)) << 1
    if (known[slot] !== tickets[at]) break
    ids[at] = known[slot + 1]
  }
  return at
}

function ticketsOf(column: SpanColumn): Float64Array {
  column.tickets ??= column.read(giveTickets)
  return column.tickets
}

function clearBlock(keys: Int32Array, at: number): void {
  keys[at] = keys[at + 1] = keys[at + 2] = keys[at + 3] = 0
}

function weigh(keys: Int32Array, word: number, secret: number): number {
  return (Math.imul(word & 0xffff, keys[secret]) + Math.imul(word >>> 16, keys[secret + 1])) | 0
}

/** Gives each distinct text a small integer, counting from 0. */
export class Interner {
  #keys = new Int32Array(256)
  #bytes = new Uint8Array(this.#keys.buffer)
  #halves = new Uint16Array(this.#keys.buffer)
  #free = SECRETS
  /** Pairs of a hash and the place of its key, which is 0 in an empty slot. */
  #slots = new Int32Array(2 << FIRST_BITS)
  /** The top bits of a hash choose its slot. */
  #shift = 32 - FIRST_BITS
  /** By id: the place of the key, until its string has been made. */
  readonly #texts: (number | string)[] = []

  /** For each slot of the core's cache, the last ticket that was looked up, and its id. */
  #known = new Float64Array()
  #ticketsSeen = 0

  /** `texts` get the first ids, in order. */
  constructor(texts: Iterable<string> = []) {
    if (specimen === undefined) {
      specimen = null
      specimen = new Interner()
    }
    for (let at = 0; at < SECRETS; at++) this.#keys[at] = (Math.random() * 2 ** 32) | 1
    for (const text of texts) this.#find(this.#spellText(text), true)
  }

  /** The number of distinct texts. */
  get size(): number {
    return this.#texts.length
  }

  /** The id of the text of a token or of a column's cell, or -1 if the cell has none. */
  id(tokens: Tokens | Column, index: number): number {
    const ticket = run.get((tokens as TokenList | undefined)?.mark, index)
    return ticket > 0 ? this.#idOf(tokens as TokenList, index, ticket) : this.#idOutsideRun(tokens, index)
  }

  #idOutsideRun(tokens: Tokens | Column, index: number): number {
    if (tokens instanceof TokenList) {
      tokens.lead(run, index)
      return this.#lookUp(tokens, index, Number.NaN)
    }
    if (tokens instanceof SpanColumn)
      return tokens.has(index) ? this.#idOf(tokens, index, ticketsOf(tokens)[index]) : -1
    const text = checked(tokens).text(index)
    return text === undefined ? -1 : this.#find(this.#spellText(text), true)
  }

  /** Every `id` in turn. The array is valid as long as `tokens` is. */
  ids(tokens: Tokens | Column): Int32Array {
    const column = tokens instanceof TokenList || tokens instanceof SpanColumn ? tokens.whole : tokens
    if (!(column instanceof SpanColumn))
      return new Int32Array(checked(tokens).length).map((_, index) => this.id(tokens, index))
    const ids = column.loan.take(Int32Array, column.length)
    const tickets = ticketsOf(column)
    for (let at = recall(this.#known, tickets, ids, 0); at < ids.length; at = recall(this.#known, tickets, ids, at + 1))
      ids[at] = this.#lookUp(column, at, tickets[at])
    return ids
  }

  #idOf(list: TokenList | SpanColumn, index: number, ticket: number): number {
    const known = this.#known
    const slot = (ticket & (TICKET_SLOTS - 1)) << 1
    return ticket > 0 && slot < known.length && known[slot] === ticket
      ? known[slot + 1] | 0
      : this.#lookUp(list, index, ticket)
  }

  /** The id of a text, or -1 if it has none yet. */
  find(text: string): number {
    return this.#find(this.#spellText(text), false)
  }

  #lookUp(list: TokenList | SpanColumn, index: number, ticket: number): number {
    const from = list.from(index)
    const to = list.to(index)
    if (from < 0) return -1
    const id = this.#find(to < 0 ? this.#spellText(list.text(index)) : this.#spellSpan(list.source, from, to), true)
    if (ticket > 0) {
      if (!this.#known.length && ++this.#ticketsSeen >= LEAST_TICKETS) this.#known = new Float64Array(2 * TICKET_SLOTS)
      const slot = (ticket & (TICKET_SLOTS - 1)) << 1
      if (this.#known.length) {
        this.#known[slot] = ticket
        this.#known[slot + 1] = id
      }
    }
    return id
  }

  #spellText(text: unknown): number {
    if (typeof text !== 'string') throw new TypeError(`An Interner's entries must be strings, not ${typeof text}`)
    return this.#spell(text, 0, text.length, false)
  }

  #spellSpan(source: Source, from: number, to: number): number {
    const { units } = source
    // A string is read faster from the core's copy.
    const address = typeof units === 'string' && addressOf(source, from, to)
    const isSpelled = address
      ? this.#spellBytes(coreView(), address, address + to - from)
      : address === false && to + 16 <= source.length && this.#spellBytes(source.view, from, to)
    return isSpelled ? to - from : this.#spell(units, from, to, source.latin1)
  }

  text(id: number): string {
    if (id >>> 0 !== id || id >= this.size) throw new RangeError(`No text ${id} among ${this.size}`)
    const place = this.#texts[id]
    if (typeof place === 'string') return place
    const size = this.#keys[place]
    const at = 4 * (place + HEADER)
    const text = size < 0 ? fromUnits(this.#halves, at / 2, at / 2 + ~size) : fromUnits(this.#bytes, at, at + size)
    this.#texts[id] = text
    return text
  }

  /** The keys, with room for that of any text of this many units. */
  #room(length: number): Int32Array {
    const needed = this.#free + HEADER + 8 + (length >> 1)
    if (needed > this.#keys.length) this.#growKeys(needed)
    return this.#keys
  }

  #growKeys(needed: number): void {
    const keys = new Int32Array(needed + this.#free)
    keys.set(this.#keys)
    this.#keys = keys
    this.#bytes = new Uint8Array(keys.buffer)
    this.#halves = new Uint16Array(keys.buffer)
  }

  /** Spells bytes a block at a time, which reads past their end. Returns false unless they are ASCII. */
  #spellBytes(view: DataView, from: number, to: number): boolean {
    const keys = this.#room(to - from)
    let seen = 0
    for (let at = from, place = this.#free + HEADER; at <= to; at += 16, place += 4) {
      const masks = 4 * Math.min(to - at, 16)
      const a = view.getInt32(at, true) & MASKS[masks]
      const b = view.getInt32(at + 4, true) & MASKS[masks + 1]
      const c = view.getInt32(at + 8, true) & MASKS[masks + 2]
      const d = view.getInt32(at + 12, true) & MASKS[masks + 3]
      keys[place] = a
      keys[place + 1] = b
      keys[place + 2] = c
      keys[place + 3] = d
      seen |= a | b | c | d
    }
    return (seen & NOT_ASCII) === 0
  }

  /** Spells any text, and returns its size. */
  #spell(units: Units, from: number, to: number, latin1: boolean): number {
    const first = this.#free + HEADER
    const length = to - from
    const keys = this.#room(length)
    const bytes = this.#bytes
    clearBlock(keys, first + ((length >> 4) << 2))
    for (let at = 0; at < length; at++) {
      const unit = unitAt(units, from + at)
      if (unit > 0x7f) return this.#spellWide(units, from, to, latin1)
      bytes[4 * first + at] = unit
    }
    return length
  }

  #spellWide(units: Units, from: number, to: number, latin1: boolean): number {
    const halves = this.#halves
    const first = 2 * (this.#free + HEADER)
    let place = first
    if (typeof units === 'string' || latin1) for (let at = from; at < to; at++) halves[place++] = unitAt(units, at)
    else {
      for (let at = from; at < to; ) {
        const length = characterLength(units, at)
        const code = codePointAt(units, at, length)
        if (length === 4) halves[place++] = 0xd7c0 + (code >> 10)
        halves[place++] = length === 4 ? 0xdc00 | (code & 0x3ff) : code
        at += length
      }
    }
    for (let at = 0; at < 8; at++) halves[place + at] = 0
    return ~(place - first)
  }

  /** The id of the key at the free end, which if it is new is added, or else is -1. */
  #find(size: number, adds: boolean): number {
    const keys = this.#keys
    const slots = this.#slots
    const first = this.#free + HEADER
    const end = first + 4 + 4 * (size < 0 ? ~size >> 3 : size >> 4)
    let hash = size
    for (let at = first; at < end; at += 4) {
      const sum =
        hash +
        weigh(keys, keys[at], 0) +
        weigh(keys, keys[at + 1], 2) +
        weigh(keys, keys[at + 2], 4) +
        weigh(keys, keys[at + 3], 6)
      hash = Math.imul(sum ^ (sum >>> 15), keys[8])
    }
    for (let slot = (hash >>> this.#shift) << 1; ; slot = (slot + 2) & (slots.length - 1)) {
      const place = slots[slot + 1]
      if (place === 0) return adds ? this.#add(slot, hash, size, end) : -1
      if (slots[slot] !== hash || keys[place] !== size) continue
      let unlike = 0
      for (let at = first, old = place + HEADER; at < end; at += 4, old += 4) {
        unlike |= (keys[at] ^ keys[old]) | (keys[at + 1] ^ keys[old + 1])
        unlike |= (keys[at + 2] ^ keys[old + 2]) | (keys[at + 3] ^ keys[old + 3])
      }
      if (unlike === 0) return keys[place + 1]
    }
  }

  #add(slot: number, hash: number, size: number, end: number): number {
    const place = this.#free
    const id = this.#texts.push(place) - 1
    this.#keys[place] = size
    this.#keys[place + 1] = id
    this.#free = end
    this.#slots[slot] = hash
    this.#slots[slot + 1] = place
    if (4 * id >= this.#slots.length) this.#growSlots()
    return id
  }

  #growSlots(): void {
    const old = this.#slots
    const slots = new Int32Array(2 * old.length)
    this.#shift--
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue
      let slot = (old[at] >>> this.#shift) << 1
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1)
      slots[slot] = old[at]
      slots[slot + 1] = old[at + 1]
    }
    this.#slots = slots
  }
}
