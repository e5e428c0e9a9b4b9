// Plays a list of cursor operations on a real cursor and on a model, which is one oracle Place and nothing batched.

import fc from 'fast-check'
import type { Lexer, SavedCursor, ScanOptions } from '../../src/contract/lexer.js'
import type { Token } from '../../src/contract/tokens.js'
import { Reading, type Source } from './expected.js'
import { move, type Oracle, type Place, stackOf } from './oracle.js'
import type { Library } from './runner.js'
import { differ, sameToken, show } from './verifier.js'

const NAMES = ['next', 'next', 'next', 'many', 'peek', 'save', 'restore', 'setMode', 'pushMode', 'popMode'] as const

export type Operation = [name: (typeof NAMES)[number], argument: number]

export const operations: fc.Arbitrary<Operation[]> = fc.array(fc.tuple(fc.constantFrom(...NAMES), fc.nat(600)), {
  maxLength: 60,
  size: 'max',
})

export interface Game {
  library: Library
  lexer: Lexer
  oracle: Oracle
  modes: string[]
  source: Source
  options: ScanOptions
}

export function play({ library, lexer, oracle, modes, source, options }: Game, moves: Operation[]): void {
  const reading = new Reading(source, options)
  const cursor = lexer.cursor(source, options)
  const saves: [SavedCursor, Place][] = []
  let place = oracle.begin(options)
  let isLost = false

  // After an error, `next` stays at the text that it could not read, ready to try it in another mode.
  const read = (name: 'next' | 'peek', label: string) => {
    const step = oracle.step(reading.text, place, options)
    const want = step.is === 'token' ? reading.token(step) : step.is === 'error' ? reading.error(step) : undefined
    if (name === 'next') place = step.place
    let got: Token | undefined
    try {
      got = cursor[name]()
    } catch (error) {
      if (!(error instanceof library.LexError)) throw error
      // Endless peeks may be stopped in any of their modes.
      isLost = error.code === 'limit' && step.is === 'error'
      const { code, offset, line, col } = error
      const { mode } = isLost ? step.place : error
      if (show({ code, offset, line, col, mode }) !== show(want)) differ(label, want, { code, offset, line, col, mode })
      return false
    }
    if (!sameToken(want as Token | undefined, got)) differ(label, want, got)
    return got !== undefined
  }

  for (const [i, [name, argument]] of moves.entries()) {
    const label = `operation ${i} (${name})`
    const mode = modes[argument % modes.length]
    if (name === 'next' || name === 'peek') read(name, label)
    else if (name === 'many') for (let left = argument; left > 0 && read('next', label); ) left--
    else if (name === 'save') saves.push([cursor.save(), place])
    else if (name === 'restore') {
      if (saves.length === 0) continue
      const [saved, then] = saves[argument % saves.length]
      cursor.restore(saved)
      place = then
    } else {
      if (name === 'popMode') cursor.popMode()
      else cursor[name](mode)
      place = move(place, { setMode: { next: mode }, pushMode: { push: mode }, popMode: { pop: true } }[name])
    }
    if (isLost) return
    const [want, got] = [
      [...stackOf(place), place.mode],
      [...cursor.stack, cursor.mode],
    ]
    if (show(want) !== show(got)) differ(`stack and mode after ${label}`, want, got)
  }
}
