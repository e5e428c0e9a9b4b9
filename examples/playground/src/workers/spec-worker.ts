import { expose } from 'comlink'
import { compile, type Stats } from 'spanlex'
import { type Problem, parseSpec, problemsOf } from '../lexing/spec-text.js'

export interface Verdict {
  problems: Problem[]
  /** Absent if the spec has errors. */
  stats?: Stats
  /** The start mode is first. */
  modes?: string[]
}

const api = {
  check(source: string): Verdict {
    const problems = problemsOf(source)
    if (problems.some(({ severity }) => severity === 'error')) return { problems }
    const spec = parseSpec(source)
    const lexer = compile(spec)
    const modes = new Set([lexer.cursor('').mode, ...('modes' in spec ? Object.keys(spec.modes) : [])])
    return { problems, stats: lexer.stats, modes: [...modes] }
  },
}

export type SpecApi = typeof api
expose(api)
