// Run by memory.ts as `node --expose-gc memory-probe.mjs NAME FILE`, with a Job on standard input.

import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import moo from 'moo'
import { compile } from 'spanlex'
import { liveBytes } from '../live-bytes.js'
import { sink } from '../measure.js'
import { chevrotainScanner } from '../peers/chevrotain.js'
import { isSkipped, mooScanner } from '../peers/moo.js'
import type { Job } from '../work/work.js'

/** In bytes. */
export interface Usage {
  /** What is freed when the result is dropped. */
  held: number
  peak: number
}

function tokenizer(name: string, { spec, options, plan }: Job): (text: string) => unknown {
  if (name === 'moo' && plan) {
    const { lexer } = mooScanner(moo, plan)
    return (text) => {
      const tokens: moo.Token[] = []
      for (const token of lexer.reset(text)) if (!isSkipped(token)) tokens.push(token)
      return tokens
    }
  }
  if (name === 'chevrotain' && plan) {
    const { lexer } = chevrotainScanner(plan)
    return (text) => lexer.tokenize(text)
  }
  const lexer = compile(spec)
  // Reading the stats builds the table, which is not part of a result.
  sink.last = lexer.stats.states
  return (text) => lexer.tokenize(text, options)
}

/** On Linux the figure of getrusage starts at the parent's, so the process's own is read where there is one. */
function peakResident(): number {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : ''
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024
}

/** In a function of its own, so that no register of the caller keeps the result alive. */
function hold(tokenize: (text: string) => unknown, text: string): void {
  sink.last = tokenize(text)
}

const [name, file] = process.argv.slice(2)
const tokenize = tokenizer(name, JSON.parse(readFileSync(0, 'utf8')))
// The bytes stay alive, or the room that they leave would hide part of the peak.
export const bytes = readFileSync(file)
const text = bytes.toString()
const before = peakResident()
hold(tokenize, text)
const peak = peakResident() - before
// Compiled code can be freed along with a result, so this is the median of three.
const freed = [0, 1, 2].map((round) => {
  if (round) hold(tokenize, text)
  const holding = liveBytes()
  sink.last = undefined
  return holding - liveBytes()
})
const usage: Usage = { held: freed.sort((a, b) => a - b)[1], peak }
writeFileSync(1, JSON.stringify(usage))
