// What a match does, as every generated peer has to do it.

import { MORE } from '../checksum.js'

/** Modes are indexes into the grammar's list. The changes of mode apply in the order of their fields. */
export interface Action {
  kind: number
  skip: boolean
  more?: boolean
  peek?: boolean
  /** The text that closes the token is these, joined by the match. */
  until?: string[]
  /** Where a `pop` that finds no saved mode is left. Only a plan has it, on a rule that it took from another mode. */
  from?: number
  pop?: number
  next?: number
  push?: number
}

const MOVES = ['from', 'pop', 'next', 'push'] as const

/** The kind under which a RegExp peer reports the match, or `undefined` if it does not. */
export function reportedKind({ kind, skip, more }: Action): number | undefined {
  if (more) return MORE
  return skip ? undefined : kind
}

/** How many changes of mode it makes. moo and Chevrotain have an option for one. */
export function moveCount({ from, pop = 0, next, push }: Action): number {
  return pop + [from, next, push].filter((mode) => mode !== undefined).length
}

export function movesAlike(a: Action, b: Action): boolean {
  return MOVES.every((move) => a[move] === b[move])
}

export function modeAfter({ from, pop = 0, next, push }: Action, current: number, stack: number[]): number {
  let mode = from ?? current
  for (let i = 0; i < pop; i++) mode = stack.pop() ?? mode
  mode = next ?? mode
  if (push === undefined) return mode
  stack.push(mode)
  return push
}
