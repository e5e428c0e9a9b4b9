// spanlex lex

import { isatty } from 'node:tty'
import { LexError } from '../../contract/errors.js'
import type { Tokens } from '../../contract/tokens.js'
import { languageNameOf } from '../../languages/names.js'
import { autoPlans, isAuto, noSpecFor } from '../auto.js'
import { BadSpec, explain, FAULT, Failure } from '../failure.js'
import type { Section } from '../formats/report.js'
import { csvHeader } from '../formats/rows.js'
import { warnOfGuess, warnOfMalformed } from '../io/encodings.js'
import { Input } from '../io/input.js'
import { clearStatus, tell } from '../io/messages.js'
import { print } from '../io/output.js'
import { Progress } from '../io/progress.js'
import { type LexOptions, makePlan, type Plan } from '../plan.js'
import { openSpecOrLexer } from '../specs/open.js'
import { blameOrder, checkOrder } from '../specs/order.js'
import { warnOfSeparator } from '../specs/separators.js'

/** The most saved modes that a warning names. */
const MOST_NAMED = 5

export function tellLexError(file: string, { code, message, line, col, failure }: LexError): void {
  tell('error', { file, line, col }, code === 'limit' ? message.replace('maxPending', '--max-pending') : message)
  // Once more in the form that editors can jump to.
  if (failure) tell('info', { file, line: failure.line, col: failure.col }, 'the match fails here')
}

function warnOfStack(file: string, { mode, stack }: Pick<Tokens, 'mode' | 'stack'>): void {
  const count = `${stack.length} mode${stack.length > 1 ? 's' : ''}`
  const names =
    (stack.length > MOST_NAMED ? '…, ' : '') +
    stack
      .slice(-MOST_NAMED)
      .map((name) => `"${name}"`)
      .join(', ')
  const message = `the input ends in mode "${mode}" with ${count} still on the stack (${names}); something is not closed, or a rule lacks its "pop"`
  tell('warning', { file }, message)
}

/** Returns the exit status. A fault of this input is told, and does not stop the others. */
async function lexInput(
  input: Input,
  isNamed: boolean,
  { lexer, scanFile, scan, report }: Plan,
  progress: Progress,
): Promise<number> {
  const file = input.name
  let section: Section | undefined
  const outcome = await scanFile(lexer, input.source(), (tokens) => section?.add(tokens), {
    ...scan,
    onEncoding(encoding, isGuess) {
      if (isGuess) warnOfGuess(file, encoding)
      section = report.open(isNamed ? file : undefined, encoding, lexer.types)
    },
    onMalformed: (malformed) => warnOfMalformed(file, malformed),
    onProgress: (done, total) => progress.update(file, done, input.size ?? total),
  })
    .catch((thrown: unknown) => {
      const error = input.blame(thrown)
      if (error instanceof LexError || (error instanceof Failure && error.file === file)) return error
      throw error
    })
    .finally(clearStatus)
  if (section) await print(section.end(outcome instanceof Error))
  if (outcome instanceof Failure) return explain(outcome)
  if (outcome instanceof LexError) {
    tellLexError(file, outcome)
    return FAULT
  }
  if (outcome.stack.length) warnOfStack(file, outcome)
  return 0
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
  const specOf = isAuto(path) ? languageNameOf : () => path
  let plans: Map<string | undefined, Plan>
  if (isAuto(path)) plans = await autoPlans(inputs, options)
  else {
    checkOrder(path, files)
    try {
      plans = new Map([[path, makePlan(await openSpecOrLexer(path, options), options)]])
    } catch (error) {
      return explainSpec(error, path, files)
    }
  }
  const report = [...plans.values()].at(0)?.report
  const { stdout, stderr, env } = process
  const isTyped = inputs.includes('-') && isatty(0)
  // Rows on the terminal are their own sign of progress.
  const showsProgress = stderr.isTTY && env.TERM !== 'dumb' && !isTyped && !(report?.hasRows && stdout.isTTY)
  const progress = new Progress(options.progress && showsProgress)
  const isNamed = inputs.length > 1
  if (options.format === 'csv') await print(csvHeader(isNamed))
  let status = 0
  for (const name of inputs) {
    const spec = specOf(name)
    const plan = plans.get(spec)
    if (spec) warnOfSeparator(spec, name)
    const input = new Input(name)
    status = Math.max(status, plan ? await lexInput(input, isNamed, plan, progress) : explain(noSpecFor(input.name)))
  }
  await print(report?.end(isNamed) ?? '')
  return status
}
