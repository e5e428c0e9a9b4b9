// What a rule keeps of its pattern, to find the groups of a match.

import { WORK } from './memory.js'
import {
  CHAR,
  CLEAR,
  HEAD_BYTES,
  LOOK,
  RUN,
  SAVE,
  SET_COUNT,
  SPLIT,
  STEP_BYTES,
  STEP_HIGHS,
  STEP_LOWS,
  STEP_SAVES,
} from './steps.js'
import type { GroupTexts } from './until.js'

/** Its operation, the next step, a step or a slot, and two sets. See steps.ts. */
export type Step = readonly number[]

/** A program for assembly/match.ts. Group n has the slots 2n and 2n + 1, and group 0 is the whole match. */
export interface Matcher {
  readonly flags: number
  readonly entry: number
  readonly steps: readonly Step[]
  /** Each as sorted bounds. */
  readonly sets: readonly (readonly number[])[]
}

export interface Captures {
  /** Of the groups from 1 on. A group with no name has '', and is there only if `until` may refer to its number. */
  readonly names: readonly string[]
  /** It is missing for a backreference and for a table of format 1 or 2, where the host's RegExp serves. */
  readonly matcher?: Matcher
  readonly regex?: readonly [source: string, flags: string]
  /** Whether the groups may hang on the character after the match. */
  readonly looksAhead?: boolean
  /** In place of both, a search of a span's text alone. It gives indices. */
  readonly exec?: (text: string) => RegExpExecArray | null
  /** The matcher as the core reads it, once it has been asked for. */
  image?: Int32Array
  /** An object with each name, and no text yet. */
  blank?: Record<string, string | undefined>
}

/** The named groups of a regex, as the host reads it. */
export function namesOf(source: string, flags: string): string[] {
  return Object.keys(new RegExp(`|${source}`, flags).exec('')?.groups ?? {})
}

export function mayLookAhead(source: string): boolean {
  return /\\b|\$|\(\?[=!]/i.test(source)
}

export function isBranch(op: number): boolean {
  return op === RUN || op === SPLIT
}

/** Whether a step's third number is a step. */
export function forks(op: number): boolean {
  return op === SPLIT || op >= LOOK
}

/** A match whose groups have the texts that `textOf` gives. */
export function groupTexts(captures: Captures, textOf: (group: number) => string | undefined): GroupTexts {
  const { names } = captures
  captures.blank ??= Object.fromEntries(names.filter(Boolean).map((name) => [name, undefined]))
  const texts: GroupTexts = ['']
  const groups = { ...captures.blank }
  for (const name of names) {
    const text = textOf(texts.length)
    texts.push(text)
    if (name) groups[name] ??= text
  }
  texts.groups = groups
  return texts
}

export function imageOf(captures: Captures): Int32Array {
  captures.image ??= layOut(captures)
  return captures.image
}

/** For the address WORK. */
function layOut({ matcher, names }: Captures): Int32Array {
  const { flags, entry, steps, sets } = matcher as Matcher
  const stepAt = (index: number): number => WORK + HEAD_BYTES + STEP_BYTES * index
  let end = stepAt(steps.length) - WORK
  const places = sets.map(({ length }) => {
    const place = end
    end += SET_COUNT + 4 + 4 * length
    return place
  })
  const image = new Int32Array(end / 4)
  const bytes = new Uint8Array(image.buffer)
  sets.forEach((bounds, index) => {
    const place = places[index]
    for (let at = 0; bounds[at] < 128; at += 2) {
      for (let code = bounds[at]; code < Math.min(bounds[at + 1], 128); code++)
        bytes[place + (code & 15)] |= 1 << (code >> 4)
    }
    image.set([bounds.length, ...bounds], (place + SET_COUNT) / 4)
  })
  const bits = [0]
  for (const [op] of steps) bits.push(bits[bits.length - 1] + (isBranch(op) ? 2 : 0))
  steps.forEach((_, index) => {
    const place = stepAt(index) - WORK
    const saves: number[] = []
    let length = 0
    bytes.fill(127, place + STEP_HIGHS, place + STEP_SAVES)
    for (let self = index; ; ) {
      const [op, next, other, set, guard] = steps[self]
      const [low, end, more] = sets[set]
      if ((op === SAVE || op === CLEAR) && saves.length < 4) saves.push(other + 1, op === SAVE ? length : -(2 ** 31))
      else if (op === CHAR && end <= 128 && !more && length < 16) {
        bytes[place + STEP_LOWS + length] = low + 128
        bytes[place + STEP_HIGHS + length++] = end - low - 129
      } else {
        const operands = [stepAt(next), forks(op) ? stepAt(other) : other, WORK + places[set], WORK + places[guard]]
        image.set([op, ...operands, bits[self], stepAt(self), length], place / 4)
        image.set(saves, (place + STEP_SAVES) / 4)
        return
      }
      self = next
    }
  })
  image.set([stepAt(entry), flags, 2 * names.length + 2, (bits[steps.length] + 7) >> 3])
  return image
}
