// The benchmark's own peers and timing, on the editor's text.

import { expose } from 'comlink'
import moo from 'moo'
import { compile } from 'spanlex'
import { Checksum } from '../../../../bench/checksum.js'
import { contender, Mismatch, race } from '../../../../bench/measure.js'
import { chevrotainContender } from '../../../../bench/peers/chevrotain.js'
import { readGrammar } from '../../../../bench/peers/grammar.js'
import { mooContender } from '../../../../bench/peers/moo.js'
import { planFor } from '../../../../bench/peers/planner.js'
import { parseSpec } from '../lexing/parse-spec.js'
import { firstDifference, repeated, TokenLog } from '../lexing/race-text.js'

/** A shorter text would time the calls, not the scanning. */
const LEAST_LENGTH = 500_000
const ROUNDS = 9

export interface RaceResult {
  copies: number
  bytes: number
  tokens: number
  rounds: number
  /** Bytes a second, spanlex first. */
  speeds: { name: string; speed: number }[]
}

const api = {
  async race(source: string, sample: string): Promise<RaceResult> {
    const spec = parseSpec(source)
    const lexer = compile(spec)
    const { copies, joined } = repeated(lexer, sample, LEAST_LENGTH)
    const utf8 = new TextEncoder().encode(joined)
    // Decoded as a file would be, since joining may give a rope.
    const text = new TextDecoder().decode(utf8)
    const plan = planFor(readGrammar(spec, lexer.types), [text])
    const tokenize = (): ReturnType<typeof lexer.tokenize> => lexer.tokenize(text, { unmatched: 'token' })
    const logs = { spanlex: new TokenLog(), Chevrotain: new TokenLog(), moo: new TokenLog() }
    const checksum = (): string => {
      const sum = new Checksum(logs.spanlex.add)
      sum.addAll(tokenize())
      return sum.toString()
    }
    const contenders = [
      contender('spanlex', tokenize, checksum),
      { ...chevrotainContender(plan, text, logs.Chevrotain.add), name: 'Chevrotain' },
      mooContender('moo', moo, plan, [text], logs.moo.add),
    ]
    const timings = await race(contenders, { rounds: ROUNDS }).catch((error) => {
      throw error instanceof Mismatch ? new Error(firstDifference(logs, lexer.types, text)) : error
    })
    const speeds = contenders.map(({ name }) => ({ name, speed: (1000 * utf8.length) / timings[name].median }))
    return { copies, bytes: utf8.length, tokens: tokenize().length, rounds: ROUNDS, speeds }
  },
}

export type RaceApi = typeof api
expose(api)
