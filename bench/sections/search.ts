// Searches, against one global RegExp of the same patterns.

import { compile, type Lexer, type ScanOptions } from 'spanlex'
import { Checksum } from '../checksum.js'
import { scanContender } from '../contenders.js'
import { type Context, rowsFor, type Section, sizeFor } from '../context.js'
import { type Contender, contender, race } from '../measure.js'
import { type Cells, ratio, speeds } from '../report.js'
import { SEARCHES, type Search } from '../work/searches.js'

const LENGTH = 3_000_000

/**
 * One RegExp of all the patterns, sticky or global. The timed loop only counts, by `test`, which makes no match object. So it
 * does not even say where a match starts or which pattern it is; the checksum finds that out afterwards.
 */
export function regExpContender(patterns: string[], flags: string, text: string): Contender {
  const regex = new RegExp(patterns.join('|'), flags)
  const count = (): number => {
    let matches = 0
    while (regex.test(text)) matches++
    return matches
  }
  return contender('RegExp', count, () => {
    const rules = patterns.map((source) => new RegExp(source, flags.replace('g', 'y')))
    const sum = new Checksum()
    for (let match = regex.exec(text); match; match = regex.exec(text)) {
      const { index } = match
      const kind = rules.findIndex((rule) => Object.assign(rule, { lastIndex: index }).test(text))
      sum.add(kind, index, regex.lastIndex)
    }
    return sum.toString()
  })
}

/** Races `scan`, of a string and of its UTF-8, against a RegExp. */
export async function againstRegExp(
  context: Context,
  lexer: Lexer,
  text: string,
  options: ScanOptions,
  regExp: Contender,
): Promise<Cells> {
  const bytes = Buffer.from(text)
  // The others count offsets in the string.
  const checksum = (): string => {
    const sum = new Checksum()
    const tokens = lexer.tokenize(bytes, options)
    for (let i = 0, end = 0; i < tokens.length; i++) {
      const start = end + bytes.toString('utf8', i && tokens.end(i - 1), tokens.start(i)).length
      end = start + tokens.text(i).length
      sum.add(tokens.kind(i), start, end)
    }
    return sum.toString()
  }
  const ofBytes = { ...scanContender('bytes', lexer, bytes, options), checksum }
  const timings = await race([ofBytes, scanContender('string', lexer, text, options), regExp], context)
  return {
    ...speeds(timings, bytes.length),
    'bytes against RegExp': ratio(timings, 'bytes', 'RegExp'),
    'string against RegExp': ratio(timings, 'string', 'RegExp'),
  }
}

function measure(context: Context, { patterns, flags, text: whole, length = LENGTH }: Search): Promise<Cells> {
  const sources = patterns()
  const text = whole().slice(0, sizeFor(context, length))
  const rules = sources.map((regex, index) => ({ type: `r${index}`, match: { regex, flags } }))
  const lexer = compile({ strategy: 'first', rules })
  return againstRegExp(context, lexer, text, { unmatched: 'skip' }, regExpContender(sources, `g${flags}`, text))
}

export const run: Section = async (context) => [
  {
    id: 'search',
    title: "scan with `unmatched: 'skip'` against one global RegExp",
    rows: await rowsFor(context, SEARCHES, (search) => measure(context, search)),
  },
]
