// What the text editor says of one token, in the status line and in a tooltip.

import type { JSX } from 'preact'
import type { Tokens } from 'spanlex'
import { nameLabel, stackLabel } from '../lexing/labels.js'
import { colourOf } from './colours.js'

export interface Facts {
  type: string
  colour: string
  isSkipped: boolean
  start: number
  end: number
  place: string
  stack: string
}

/** The tokens that overlap a range. */
type Reader = (from: number, to: number) => Tokens

/** Of the token that holds the unit at `offset`. `all` gives skipped tokens too, and `reported` does not. */
export function factsAt(offset: number, types: readonly string[], all: Reader, reported: Reader): Facts | undefined {
  const tokens = all(offset, offset + 1)
  if (!tokens.length) return undefined
  const start = tokens.start(0)
  const { line, col } = tokens.position(0)
  return {
    type: nameLabel(tokens.type(0)),
    colour: colourOf(types, tokens.kind(0)),
    isSkipped: !reported(offset, offset + 1).length,
    start,
    end: tokens.end(0),
    place: `${line}:${col}`,
    stack: stackLabel(all(start, start)),
  }
}

export function TokenFacts({ facts }: { facts: Facts }): JSX.Element {
  const { type, colour, isSkipped, start, end, place, stack } = facts
  return (
    <div class="facts">
      <b class={colour}>
        {type}
        {isSkipped && ' (skipped)'}
      </b>
      {Object.entries({ span: `${start}–${end}`, at: place, mode: stack }).map(([name, value]) => (
        <span key={name}>
          <i>{name}</i> {value}
        </span>
      ))}
    </div>
  )
}
