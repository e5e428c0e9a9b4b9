// The options of `spanlex lex` -> how to scan each input and what to print for its tokens.

import { compile } from '../compile/compile.js'
import type { Lexer, StreamOptions } from '../contract/lexer.js'
import type { CompileOptions } from '../contract/spec.js'
import { type FileOptions, scanFile } from '../file/index.js'
import { suggestion } from '../spec/diagnostics.js'
import { Failure, withOptions } from './failure.js'
import { jsonRows } from './formats/jsonl.js'
import { maleeniRows, traceSpec, traceTable } from './formats/maleeni.js'
import { countReport, type Report, rowReport, summaryReport } from './formats/report.js'
import { csvRows, textRows } from './formats/rows.js'
import { type LexerFile, SpecFile, type SpecOptions, withFile } from './specs/open.js'

export const FORMATS = ['text', 'jsonl', 'csv', 'count', 'summary', 'maleeni'] as const

export interface LexOptions extends SpecOptions, Omit<StreamOptions, 'encoding'>, Pick<CompileOptions, 'engine'> {
  readonly format: (typeof FORMATS)[number]
  readonly progress: boolean
  /** The value of each --only. */
  readonly only?: readonly string[]
}

export interface Plan {
  readonly lexer: Lexer
  readonly scanFile: typeof scanFile
  readonly scan: FileOptions
  readonly report: Report
}

/** A list that is itself a type's name, as "," may be, is not split. */
export function chosenTypes({ only }: LexOptions, types: readonly string[], file: string): string[] | undefined {
  const names = only?.flatMap((list) => (types.includes(list) ? list : list.split(',').map((name) => name.trim())))
  const unknown = names?.find((name) => !types.includes(name))
  if (unknown === undefined) return names
  const hint = suggestion(unknown, types, 2) || `; the types are ${types.join(', ')}`
  throw new Failure(file, `Unknown type "${unknown}" in --only${hint}`)
}

function planMaleeni(source: SpecFile | LexerFile, scan: Plan['scan'], options: LexOptions): Plan {
  const traced =
    source instanceof SpecFile
      ? source.use((spec) => traceSpec(spec, { engine: options.engine }))
      : withFile(source.file, () => traceTable(source.lexer.serialize()))
  if (traced.grammar.actions.some(({ more, pops, next, push }) => more && (pops || next >= 0 || push >= 0))) {
    throw new Failure(source.file, 'the maleeni format cannot show a token that "more" carries across modes')
  }
  if (traced.grammar.actions.some(({ peek }) => peek)) {
    throw new Failure(source.file, 'the maleeni format cannot show the modes that "peek" enters; use --format jsonl')
  }
  const only = chosenTypes(options, traced.grammar.types, source.file)
  const unmatched = scan.unmatched === 'throw' ? 'throw' : 'token'
  const report = rowReport(() => maleeniRows(traced, { ...scan, only }))
  return { lexer: traced.lexer, scanFile, scan: { ...scan, keepSkipped: true, unmatched }, report }
}

function planFormat(source: SpecFile | LexerFile, options: LexOptions): Plan {
  const { format, engine, unmatched, keepSkipped, keepBom, mode, maxPending, encoding } = options
  const asked = { unmatched, keepSkipped, keepBom, mode, maxPending, encoding }
  if (format === 'maleeni') return planMaleeni(source, asked, options)
  const lexer = source instanceof SpecFile ? source.use((spec) => compile(spec, { engine })) : source.lexer
  const scan = { ...asked, only: chosenTypes(options, lexer.types, source.file) }
  const reading = {
    lexer,
    scanFile: (!(source instanceof SpecFile) && source.library?.('file').scanFile) || scanFile,
    scan,
  }
  if (format === 'count') return { ...reading, report: countReport() }
  if (format === 'summary') return { ...reading, report: summaryReport() }
  const rows = { text: textRows, jsonl: jsonRows, csv: csvRows }[format]
  return { ...reading, report: rowReport((file) => rows(lexer.types, file)) }
}

/** Refuses wrong options, such as an unknown mode, before any input is read. */
export function makePlan(source: SpecFile | LexerFile, options: LexOptions): Plan {
  if (options.engine && !(source instanceof SpecFile)) {
    throw new Failure(source.file, 'it is already compiled, so --engine cannot apply')
  }
  const plan = planFormat(source, options)
  const { mode } = options
  if (mode !== undefined) withOptions(source.file, () => plan.lexer.tokenize('', { mode }))
  return plan
}
