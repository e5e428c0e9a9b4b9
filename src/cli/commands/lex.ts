// spanlex lex

import { isatty } from 'node:tty'
import { compile } from '../../compile/compile.js'
import { LexError } from '../../contract/errors.js'
import type { Lexer, StreamOptions } from '../../contract/lexer.js'
import type { CompileOptions } from '../../contract/spec.js'
import type { Tokens } from '../../contract/tokens.js'
import { batches } from '../batches.js'
import { explain, FAULT, Failure, withOptions } from '../failure.js'
import { maleeniRows, traceSpec, traceTable } from '../formats/maleeni.js'
import { csvHeader, csvRows, jsonRows, type Rows, textRows } from '../formats/rows.js'
import { decodeInput } from '../io/decode.js'
import { InputFile } from '../io/input.js'
import { clearStatus, tell } from '../io/messages.js'
import { print } from '../io/output.js'
import { Progress } from '../io/progress.js'
import { label } from '../io/terminal.js'
import { type LexerFile, openSpecOrLexer, SpecFile, type SpecOptions, withFile } from '../specs/open.js'

export const FORMATS = ['text', 'jsonl', 'csv', 'count', 'maleeni'] as const

interface LexOptions extends SpecOptions, Omit<StreamOptions, 'encoding'>, Pick<CompileOptions, 'engine'> {
  readonly format: (typeof FORMATS)[number]
  readonly progress: boolean
}

/** How to scan each input and print its tokens. With no `rows` they are only counted. */
interface Plan {
  readonly lexer: Lexer
  readonly scan: StreamOptions
  readonly rows?: (file: string | undefined) => Rows
}

/** In UTF-16 units. */
const WRITE_SIZE = 1 << 16

function planMaleeni(source: SpecFile | LexerFile, scan: StreamOptions, { engine }: LexOptions): Plan {
  const traced =
    source instanceof SpecFile
      ? source.use((spec) => traceSpec(spec, { engine }))
      : withFile(source.file, () => traceTable(source.lexer.serialize()))
  if (traced.grammar.actions.some(({ more, op }) => more && op)) {
    throw new Failure(source.file, 'the maleeni format cannot show a token that "more" carries across modes')
  }
  const unmatched = scan.unmatched === 'throw' ? 'throw' : 'token'
  return { lexer: traced.lexer, scan: { ...scan, keepSkipped: true, unmatched }, rows: () => maleeniRows(traced, scan) }
}

function makePlan(source: SpecFile | LexerFile, options: LexOptions): Plan {
  const { format, engine, unmatched, keepSkipped, keepBom, mode, maxPending } = options
  const encoding = options.encoding === 'latin1' ? 'latin1' : undefined
  const scan: StreamOptions = { unmatched, keepSkipped, keepBom, mode, maxPending, encoding }
  if (engine && !(source instanceof SpecFile)) {
    throw new Failure(source.file, 'it is already compiled, so --engine cannot apply')
  }
  if (format === 'maleeni') return planMaleeni(source, scan, options)
  const lexer = source instanceof SpecFile ? source.use((spec) => compile(spec, { engine })) : source.lexer
  if (format === 'count') return { lexer, scan }
  const rows = { text: textRows, jsonl: jsonRows, csv: csvRows }[format]
  return { lexer, scan, rows: (file) => rows(lexer.types, file) }
}

/** Refuses an unknown mode before any input is read. */
function checkMode({ lexer, scan }: Plan, file: string): void {
  if (scan.mode !== undefined) withOptions(file, () => lexer.tokenize('', scan))
}

async function printRows(tokens: Tokens, rows: Rows): Promise<void> {
  for (let index = 0; index < tokens.length; ) {
    let text = ''
    try {
      while (index < tokens.length && text.length < WRITE_SIZE) text += rows.row(tokens, index++)
    } finally {
      // The rows before a hook that throws are printed too.
      await print(text)
    }
  }
}

class Run {
  status = 0
  total = 0

  constructor(
    private readonly plan: Plan,
    private readonly encoding: string | undefined,
    private readonly progress: Progress,
  ) {}

  /** A fault of this input is told, and does not stop the others. */
  async lex(path: string, isNamed: boolean): Promise<void> {
    const { lexer, scan } = this.plan
    const input = new InputFile(path)
    const file = input.name
    const rows = this.plan.rows?.(isNamed ? file : undefined)
    let count: number | undefined
    let fault: LexError | Failure | undefined
    try {
      for await (const tokens of batches(lexer, decodeInput(input, this.encoding), scan)) {
        count = (count ?? 0) + tokens.length
        if (rows) await printRows(tokens, rows)
        this.progress.update(input)
      }
    } catch (error) {
      if (!(error instanceof LexError || (error instanceof Failure && error.file === file))) throw error
      fault = error
    } finally {
      clearStatus()
    }
    this.total += count ?? 0
    if (!rows && count !== undefined) await print(isNamed ? `${count} ${label(file)}\n` : `${count}\n`)
    if (rows?.end && !fault) await print(rows.end())
    if (fault instanceof LexError) {
      const message = fault.code === 'limit' ? fault.message.replace('maxPending', '--max-pending') : fault.message
      tell('error', { file, line: fault.line, col: fault.col }, message)
    }
    if (fault) this.status = Math.max(this.status, fault instanceof LexError ? FAULT : explain(fault))
  }
}

export async function lexCommand(path: string, files: readonly string[], options: LexOptions): Promise<number> {
  const inputs = files.length ? files : ['-']
  if ([path, ...inputs].filter((name) => name === '-').length > 1) {
    throw new Failure('spanlex', 'standard input can be read only once; name a file for the spec or for the input')
  }
  const source = await openSpecOrLexer(path, options)
  const plan = makePlan(source, options)
  checkMode(plan, source.file)
  const { stdout, stderr, env } = process
  const isTyped = inputs.includes('-') && isatty(0)
  // Rows on the terminal are their own sign of progress.
  const showsProgress = stderr.isTTY && env.TERM !== 'dumb' && !isTyped && !(plan.rows && stdout.isTTY)
  const run = new Run(plan, options.encoding, new Progress(options.progress && showsProgress))
  const isNamed = inputs.length > 1
  if (options.format === 'csv') await print(csvHeader(isNamed))
  for (const input of inputs) await run.lex(input, isNamed)
  if (!plan.rows && isNamed) await print(`${run.total} total\n`)
  return run.status
}
