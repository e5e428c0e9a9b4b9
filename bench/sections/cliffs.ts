// Specs that are hard for a table-driven lexer, against the like spec, the scalar loop or one global RegExp.

import { compile, type Lexer } from 'spanlex'
import { Checksum } from '../checksum.js'
import { scalarContender, scanContender } from '../contenders.js'
import { type Context, rowsFor, type Section } from '../context.js'
import { type Contender, contender, race, sink } from '../measure.js'
import { type Cells, ratio, speeds } from '../report.js'
import type { Case } from '../work/cases.js'
import { REGEXP_CASES, REWRITTEN, type RegExpCase, type Rewritten, ROLLBACKS } from '../work/cliffs.js'
import { Work } from '../work/work.js'

async function againstLike(context: Context, source: Rewritten): Promise<Cells> {
  const { lexer, bytes, options } = new Work(source, context)
  const like = compile(source.like())
  const scanAsLike = (name: string, each: Lexer): Contender => {
    const kinds = each.types.map((type) => like.types.indexOf(source.renamed?.[type] ?? type))
    const checksum = (): string => {
      const sum = new Checksum()
      const tokens = each.tokenize(bytes, options)
      for (let i = 0; i < tokens.length; i++) sum.add(kinds[tokens.kind(i)], tokens.start(i), tokens.end(i))
      return sum.toString()
    }
    return { ...scanContender(name, each, bytes, options), checksum }
  }
  const timings = await race([scanAsLike('scan', lexer), scanAsLike('like spec', like)], context)
  return { ...speeds(timings, bytes.length), 'against the like spec': ratio(timings, 'scan', 'like spec') }
}

async function againstScalar(context: Context, source: Case): Promise<Cells> {
  const { lexer, bytes, options } = new Work(source, context)
  const contenders = [scanContender('scan', lexer, bytes, options), scalarContender(lexer, bytes, options)]
  const timings = await race(contenders, context)
  return { ...speeds(timings, bytes.length), 'against the scalar loop': ratio(timings, 'scan', 'scalar loop') }
}

/** The timed RegExp has no groups, so it does not even say which rule matched. The checksum finds that out afterwards. */
function regExpContenders({ patterns, flags }: RegExpCase, text: string): Contender[] {
  const sources = Object.values(patterns)
  const regex = new RegExp(sources.join('|'), `g${flags}`)
  const rules = sources.map((source) => new RegExp(source, `y${flags}`))
  const finder = (name: string, find: (onMatch: (match: RegExpExecArray) => void) => void): Contender => {
    const keep = (match: RegExpExecArray): void => {
      sink.last = match
    }
    const checksum = (): string => {
      const sum = new Checksum()
      find(({ index, 0: found }) => {
        const kind = rules.findIndex((rule) => Object.assign(rule, { lastIndex: index }).test(text))
        sum.add(kind, index, index + found.length)
      })
      return sum.toString()
    }
    return contender(name, () => find(keep), checksum)
  }
  return [
    finder('matchAll', (onMatch) => {
      for (const match of text.matchAll(regex)) onMatch(match)
    }),
    finder('exec', (onMatch) => {
      for (let match = regex.exec(text); match; match = regex.exec(text)) onMatch(match)
    }),
  ]
}

async function againstRegExp(context: Context, source: RegExpCase): Promise<Cells> {
  const { lexer, bytes, text, options } = new Work(source, context)
  const timings = await race([scanContender('scan', lexer, text, options), ...regExpContenders(source, text)], context)
  return {
    ...speeds(timings, bytes.length),
    'against matchAll': ratio(timings, 'scan', 'matchAll'),
    'against the faster': ratio(timings, 'scan', 'matchAll', 'exec'),
  }
}

export const run: Section = async (context) => [
  {
    id: 'rewritten',
    title: '`more` and trailing lookahead, on bytes',
    rows: await rowsFor(context, REWRITTEN, (source) => againstLike(context, source)),
  },
  {
    id: 'rollback',
    title: 'Rollback every few tokens, on bytes',
    rows: await rowsFor(context, ROLLBACKS, (source) => againstScalar(context, source)),
  },
  {
    id: 'regexp',
    title: 'scan(string) against one global RegExp',
    rows: await rowsFor(context, REGEXP_CASES, (source) => againstRegExp(context, source)),
  },
]
