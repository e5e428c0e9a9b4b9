import { expose } from 'comlink'
import { compile, type Stats } from 'spanlex'
import { ruleNames } from 'spanlex/graph'
import { parseSpec } from '../lexing/parse-spec.js'
import { type Problem, problemsOf } from '../lexing/spec-text.js'

export interface Verdict {
  problems: Problem[]
  /** Absent if the spec has errors. */
  stats?: Stats
  /** The rules that can be drawn, by mode. The start mode is first. */
  rules?: Map<string, string[]>
}

const api = {
  check(source: string): Verdict {
    const problems = problemsOf(source)
    if (problems.some(({ severity }) => severity === 'error')) return { problems }
    const spec = parseSpec(source)
    const lexer = compile(spec)
    const start = lexer.cursor('').mode
    return { problems, stats: lexer.stats, rules: new Map([[start, []], ...ruleNames(spec)]) }
  },
}

export type SpecApi = typeof api
expose(api)
