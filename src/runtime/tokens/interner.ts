// Numbers texts without making strings of them.
//
// A text is first spelled as a key, which is the same from a string, from UTF-8 and from Latin-1: ASCII takes four
// characters to a word, and any other text two UTF-16 units to a word. Keys lie end to end in one array,
//
//   | size | id | words … |        size: the length of ASCII, or the complement of the length of other text
//
// and each is spelled at the free end, so that adding it only moves that end. Strings are made from keys and never cut
// from an input, since an engine keeps all of a string alive for the sake of a slice.
//
// The table is open, at most half full, and probed in line. The hash multiplies each half of a word by a secret of this
// table. Whole words would let a difference in their top bits cancel, whatever the secret was.

import type { Tokens } from '../../contract/tokens.js'
import { characterLength, codePointAt, fromUnits, type Units, unitAt } from '../text/encoding.js'
import type { TokenList } from './tokens.js'

const HEADER = 2
const FIRST_BITS = 6
const NOT_ASCII = 0x80808080

function secret(): number {
  return (Math.random() * 2 ** 32) | 1
}

/** Gives each distinct text a small integer, counting from 0. */
export class Interner {
  #keys = new Int32Array(256)
  /** Past 0, which marks an empty slot. */
  #free = 1
  /** Pairs of a hash and the place of its key. */
  #slots = new Int32Array(2 << FIRST_BITS)
  /** The top bits of a hash choose its slot. */
  #shift = 32 - FIRST_BITS
  /** By id: the place of the key, until its string has been made. */
  readonly #texts: (number | string)[] = []
  readonly #secrets = Int32Array.of(secret(), secret(), secret())

  /** `texts` get the first ids, in order. */
  constructor(texts: Iterable<string> = []) {
    for (const text of texts) {
      if (typeof text !== 'string')
        throw new TypeError(`An Interner's first entries must be strings, not ${typeof text}`)
      this.#find(this.#spell(text, 0, text.length, false))
    }
  }

  /** The number of distinct texts. */
  get size(): number {
    return this.#texts.length
  }

  /** The id of a token's text. */
  id(tokens: Tokens, index: number): number {
    const list = tokens as TokenList
    const { source } = list
    if (source === undefined) throw new TypeError('id takes the Tokens that a lexer gave, and an index')
    const from = list.from(index)
    const to = list.to(index)
    const { units } = source
    const isSpelled = typeof units !== 'string' && to + 3 < units.length && this.#spellBytes(source.view, from, to)
    return this.#find(isSpelled ? to - from : this.#spell(units, from, to, source.latin1))
  }

  text(id: number): string {
    if (id >>> 0 !== id || id >= this.size) throw new RangeError(`No text ${id} among ${this.size}`)
    const place = this.#texts[id]
    if (typeof place === 'string') return place
    const { buffer } = this.#keys
    const size = this.#keys[place]
    const at = 4 * (place + HEADER)
    const text = fromUnits(size < 0 ? new Uint16Array(buffer, at, ~size) : new Uint8Array(buffer, at, size))
    this.#texts[id] = text
    return text
  }

  /** The keys, with room for that of any text of this many units. */
  #room(length: number): Int32Array {
    const needed = this.#free + HEADER + 1 + (length >> 1)
    if (needed > this.#keys.length) this.#growKeys(needed)
    return this.#keys
  }

  #growKeys(needed: number): void {
    const keys = new Int32Array(needed + this.#free)
    keys.set(this.#keys)
    this.#keys = keys
  }

  /** Spells bytes a word at a time, which reads past their end. Returns false unless they are ASCII. */
  #spellBytes(view: DataView, from: number, to: number): boolean {
    const keys = this.#room(to - from)
    let place = this.#free + HEADER
    let seen = 0
    let at = from
    for (; at + 4 <= to; at += 4) {
      const word = view.getInt32(at, true)
      seen |= word
      keys[place++] = word
    }
    const last = view.getInt32(at, true) & ~(-1 << (8 * (to - at)))
    keys[place] = last
    return ((seen | last) & NOT_ASCII) === 0
  }

  /** Spells any text, and returns its size. The last word is never full, and is padded with zeros. */
  #spell(units: Units, from: number, to: number, latin1: boolean): number {
    const keys = this.#room(to - from)
    let place = this.#free + HEADER
    let seen = 0
    let at = from
    for (; at + 4 <= to; at += 4) {
      const a = unitAt(units, at)
      const b = unitAt(units, at + 1)
      const c = unitAt(units, at + 2)
      const d = unitAt(units, at + 3)
      seen |= a | b | c | d
      keys[place++] = a | (b << 8) | (c << 16) | (d << 24)
    }
    let last = 0
    for (let back = to - 1; back >= at; back--) {
      const unit = unitAt(units, back)
      seen |= unit
      last = (last << 8) | unit
    }
    keys[place] = last
    return seen < 0x80 ? to - from : this.#spellWide(units, from, to, latin1)
  }

  #spellWide(units: Units, from: number, to: number, latin1: boolean): number {
    const keys = this.#keys
    const first = this.#free + HEADER
    const isUtf8 = typeof units !== 'string' && !latin1
    let count = 0
    keys[first] = 0
    const put = (unit: number): void => {
      keys[first + (count >> 1)] |= unit << (16 * (count & 1))
      if (count++ & 1) keys[first + (count >> 1)] = 0
    }
    for (let at = from; at < to; ) {
      const length = isUtf8 ? characterLength(units, at) : 1
      const code = isUtf8 ? codePointAt(units, at, length) : unitAt(units, at)
      if (code > 0xffff) put(0xd7c0 + (code >> 10))
      put(code > 0xffff ? 0xdc00 | (code & 0x3ff) : code)
      at += length
    }
    return ~count
  }

  /** The id of the key at the free end, which is added if it is new. */
  #find(size: number): number {
    const keys = this.#keys
    const slots = this.#slots
    const secrets = this.#secrets
    const free = this.#free
    const end = HEADER + 1 + (size < 0 ? ~size >> 1 : size >> 2)
    let hash = size
    for (let at = HEADER; at < end; at++) {
      const word = keys[free + at]
      const mixed = hash + Math.imul(word & 0xffff, secrets[0]) + Math.imul(word >>> 16, secrets[1])
      hash = Math.imul(mixed ^ (mixed >>> 15), secrets[2])
    }
    for (let slot = (hash >>> this.#shift) << 1; ; slot = (slot + 2) & (slots.length - 1)) {
      const place = slots[slot + 1]
      if (place === 0) return this.#add(slot, hash, size, end)
      if (slots[slot] !== hash || keys[place] !== size) continue
      let at = HEADER
      while (at < end && keys[place + at] === keys[free + at]) at++
      if (at === end) return keys[place + 1]
    }
  }

  #add(slot: number, hash: number, size: number, words: number): number {
    const place = this.#free
    const id = this.#texts.push(place) - 1
    this.#keys[place] = size
    this.#keys[place + 1] = id
    this.#free += words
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
