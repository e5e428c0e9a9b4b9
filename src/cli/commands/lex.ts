// spanlex lex

import { isatty } from 'node:tty'
import { LexError } from '../../contract/errors.js'
import type { Tokens } from '../../contract/tokens.js'
import { batches } from '../batches.js'
import { BadSpec, explain, FAULT, Failure } from '../failure.js'
import { RowBuffer } from '../formats/row-buffer.js'
import { csvHeader, type Rows } from '../formats/rows.js'
import { decodeInput } from '../io/decode.js'
import { InputFile } from '../io/input.js'
import { clearStatus, tell } from '../io/messages.js'
import { print } from '../io/output.js'
import { Progress } from '../io/progress.js'
import { label } from '../io/terminal.js'
import { type LexOptions, makePlan, type Plan } from '../plan.js'
import { openSpecOrLexer } from '../specs/open.js'
import { blameOrder, checkOrder } from '../specs/order.js'

/** Returns the index of the first token that there was no room for. */
function addRows(tokens: Tokens, from: number, rows: Rows, out: RowBuffer): number {
  let index = from
  while (index < tokens.length && !out.isFull) rows.row(tokens, index++, out)
  return index
}

async function printRows(tokens: Tokens, rows: Rows, out: RowBuffer): Promise<void> {
  for (let index = 0; index < tokens.length; ) {
    try {
      index = addRows(tokens, index, rows, out)
    } finally {
      // The rows before a hook that throws are printed too.
      await print(out.take())
    }
  }
}

class Run {
  status = 0
  total = 0
  private readonly out = new RowBuffer()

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
      const encoding = this.encoding === 'latin1' ? 'latin1' : undefined
      for await (const tokens of batches(lexer, decodeInput(input, this.encoding), { ...scan, encoding })) {
        count = (count ?? 0) + tokens.length
        if (rows) await printRows(tokens, rows, this.out)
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

/** Tells why the spec is of no use, and returns the exit status. The cause may be that it is the input. */
function explainSpec(error: unknown, path: string, files: readonly string[]): number {
  const isOfContents = error instanceof BadSpec || !(error instanceof Failure) || error.status === FAULT
  const { instead, hint } = isOfContents ? blameOrder(path, files) : {}
  const status = explain(instead ?? error)
  if (hint) tell('info', { file: path }, hint)
  return status
}

export async function lexCommand(path: string, files: readonly string[], options: LexOptions): Promise<number> {
  const inputs = files.length ? files : ['-']
  if ([path, ...inputs].filter((name) => name === '-').length > 1) {
    throw new Failure('spanlex', 'standard input can be read only once; name a file for the spec or for the input')
  }
  checkOrder(path, files)
  let plan: Plan
  try {
    plan = makePlan(await openSpecOrLexer(path, options), options)
  } catch (error) {
    return explainSpec(error, path, files)
  }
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
