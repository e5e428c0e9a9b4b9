// Inputs on which a lexer easily takes quadratic time, each at two sizes. Linear time grows 10x, quadratic 100x.

import { compile, type Spec } from 'spanlex'
import { writeInChunks } from '../contenders.js'
import { type Section, sizeFor } from '../context.js'
import { type Contender, contender, Mismatch, race, sink } from '../measure.js'
import { durations, type Row, ratio } from '../report.js'

interface Hazard {
  label: string
  spec: Spec
  /** How many times the input repeats at 1x. */
  size: number
  text(size: number): string
  tokens(size: number): number
  how?: 'chunks' | 'positions'
}

const QUOTED: Spec = { rules: { string: /"[^"]*"/ } }
const longToken = { spec: QUOTED, size: 6e6, text: (size: number) => `"${'a'.repeat(size)}"`, tokens: () => 1 }

const HAZARDS: Hazard[] = [
  {
    label: "/[xy]+:/ beside 'x', on a run of x",
    spec: { rules: { label: /[xy]+:/, x: 'x' } },
    size: 2e5,
    text: (size) => 'x'.repeat(size),
    tokens: (size) => size,
  },
  {
    label: 'unclosed comments',
    spec: { rules: { comment: /\/\*[\s\S]*?\*\//, operator: ['/', '*'], space: ' ' } },
    size: 5e4,
    text: (size) => '/* '.repeat(size),
    tokens: (size) => size * 3,
  },
  {
    label: 'an unmatched run under a rule that reads far',
    spec: { rules: { statement: /[a-z]+;/ } },
    size: 2e5,
    text: (size) => 'a'.repeat(size),
    tokens: () => 1,
  },
  { ...longToken, label: 'a token of 6 and 60 MB' },
  { ...longToken, label: 'a token of 0.3 and 3 MB, in 64-byte chunks', size: 3e5, how: 'chunks' },
  {
    label: 'skipped tokens, 1 and 10 million',
    spec: { rules: { blank: { match: [' ', '\n'], skip: true }, end: '.' } },
    size: 5e5,
    text: (size) => `${' \n'.repeat(size)}.`,
    tokens: () => 1,
  },
  {
    label: 'every position on one non-ASCII line',
    spec: { rules: { word: /\p{L}+/u, space: { match: ' ', skip: true } } },
    size: 5e4,
    text: (size) => 'слово 词语 '.repeat(size),
    tokens: (size) => size * 2,
    how: 'positions',
  },
]

function contenderAt(hazard: Hazard, scale: number): Contender {
  const lexer = compile(hazard.spec)
  const bytes = new TextEncoder().encode(hazard.text(hazard.size * scale))
  const options = { unmatched: 'token', maxPending: bytes.length * 2 } as const
  const count = (): number => {
    if (hazard.how === 'chunks') {
      let total = 0
      writeInChunks(lexer, bytes, 64, options, (tokens) => {
        total += tokens.length
      })
      return total
    }
    const tokens = lexer.tokenize(bytes, { unmatched: 'token' })
    if (hazard.how === 'positions') for (let i = 0; i < tokens.length; i++) sink.last = tokens.position(i)
    return tokens.length
  }
  const [found, expected] = [count(), hazard.tokens(hazard.size * scale)]
  if (found !== expected) throw new Mismatch(`${hazard.label}: ${found} tokens, not ${expected}`)
  return contender(`${scale}x size`, count)
}

export const run: Section = async (context) => {
  const rows: Row[] = []
  for (const hazard of HAZARDS) {
    const sized = { ...hazard, size: sizeFor(context, hazard.size) }
    const timings = await race([contenderAt(sized, 1), contenderAt(sized, 10)], { ...context, collect: true })
    rows.push({ label: hazard.label, cells: { ...durations(timings), growth: ratio(timings, '1x size', '10x size') } })
  }
  return [{ id: 'linear', title: 'Linear time', rows }]
}
