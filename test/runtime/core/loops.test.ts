// Loops must be crossed with SIMD where that pays, and only there. The core's memory tells, so nothing is timed.
// test/support/random-loops.ts checks the tokens.

import { describe, expect, test } from 'vitest'
import { compile } from '../../../src/index.js'
import { getCore } from '../../../src/runtime/core/core.js'
import { LANE_STARTS } from '../../../src/table/memory.js'

const rules = { word: /\w+/, space: /\s+/, string: /"[^"]*"/ }
const long = `"${'some text, '.repeat(20)}"\n`.repeat(1000)
const short = 'a "b" '.repeat(20_000)

/** Whether the lanes walk any of `text`, when it comes after `before`. */
function usesLanes(engine, before, text) {
  const stream = compile({ rules }, { engine }).stream()
  stream.write(before)
  getCore().words[LANE_STARTS / 4] = -1
  stream.write(text)
  return getCore().words[LANE_STARTS / 4] !== -1
}

describe.each(['dense', 'lazy'])('the %s engine', (engine) => {
  test('hops over long tokens', () => expect(usesLanes(engine, short + long + long, long)).toBe(false))
  test('goes back to the lanes for short ones', () => expect(usesLanes(engine, long, short)).toBe(true))
})
