#!/usr/bin/env node
// The spanlex command: its arguments, and its exit status.

import { readFileSync } from 'node:fs'
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander'
import { encodingName } from '../file/encodings.js'
import { checkCommand } from './commands/check.js'
import { compileCommand } from './commands/compile.js'
import { graphCommand } from './commands/graph.js'
import { lexCommand } from './commands/lex.js'
import { replaceCommand } from './commands/replace.js'
import { explain, USAGE } from './failure.js'
import { FORMATS } from './plan.js'
import { shippedNames } from './specs/shipped.js'

const SOURCES = 'a JSON spec, a module that exports one, a maleeni or Lex file, or the name of a shipped spec'

function parseEncoding(label: string): string {
  const name = encodingName(label)
  if (name) return name
  throw new InvalidArgumentError('Use a name that TextDecoder knows, such as utf-16le, windows-1252 or shift_jis.')
}

function parseSize(text: string): number {
  const match = /^(\d+)([kmg]?)$/i.exec(text)
  if (!match) throw new InvalidArgumentError('Use a whole number, such as 4096, 64k, 16m or 1g.')
  return Number(match[1]) * 1024 ** ['', 'k', 'm', 'g'].indexOf(match[2].toLowerCase())
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value]
}

async function run(): Promise<number> {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'))
  const program = new Command('spanlex')
    .description('Tokenize files with a spec, and compile, check or draw the spec.')
    .version(version)
    .addHelpText(
      'afterAll',
      () => `\nA file named - is standard input or output.\nThe shipped specs are ${shippedNames().join(', ')}.`,
    )
    .exitOverride()
  let status = 0
  const command = (name: string, description: string, spec: string = SOURCES, many = ''): Command =>
    program
      .command(name)
      .description(description)
      .argument(`<spec${many}>`, spec)
      .option('-i, --ignore-case', 'match letters in either case')
      .option('-e, --encoding <name>', 'the encoding of files that have no byte-order mark', parseEncoding)

  command('lex', 'print the tokens of files', `${SOURCES}; what compile wrote; or auto, to go by each file's name`)
    .argument('[files...]', 'the input (default: standard input)')
    .addOption(new Option('-f, --format <format>', 'how to print tokens').choices(FORMATS).default('text'))
    .addOption(
      new Option('--unmatched <action>', 'what to do where no rule matches').choices(['throw', 'token', 'skip']),
    )
    .option('--only <types>', 'print only these types of token, with commas between them', collect)
    .option('--keep-skipped', 'print the tokens of skip rules too')
    .option('--keep-bom', 'match a leading byte-order mark as text')
    .option('--mode <name>', 'the mode to start in')
    .addOption(new Option('--engine <engine>', 'how to build the automaton').choices(['auto', 'dense', 'lazy']))
    .option('--max-pending <size>', 'the most input to hold for an unfinished token (default: 256m)', parseSize)
    .option('--no-progress', 'show no progress on a terminal')
    .action(async (spec, files, options) => {
      status = await lexCommand(spec, files, options)
    })
  command('replace', 'copy a file with the tokens of some types replaced', `${SOURCES}; or what compile wrote`)
    .argument('[file]', 'the input (default: standard input)')
    .requiredOption('-w, --with <type=text>', 'the text for a type, with $&, $<name> and $$; may be repeated', collect)
    .option('--mode <name>', 'the mode to start in')
    .option('--max-pending <size>', 'the most input to hold for an unfinished token (default: 256m)', parseSize)
    .action(async (spec, file, options) => {
      status = await replaceCommand(spec, file, options)
    })
  command('compile', 'save a lexer as a table or as a module')
    .requiredOption('-o, --output <file>', 'a module if it has a JavaScript or TypeScript extension; else a table')
    .action(compileCommand)
  command('check', 'report the errors and likely mistakes of specs', `each ${SOURCES}`, '...')
    .option('--strict', 'fail on warnings too')
    .option('--ambiguity', 'list the rules that match the same text too')
    .option('--json', 'print the diagnostics as a JSON array')
    .action(async (specs, options) => {
      status = await checkCommand(specs, options)
    })
  command('graph', 'draw the automaton of a spec with Graphviz')
    .option('--nfa', 'draw the NFA and not the minimal DFA')
    .option('--mode <name>', 'draw only this mode')
    .option('--rule <name>', 'draw only this rule')
    .option('-o, --output <file>', 'a picture if it ends in .svg, .png, .pdf or the like; else dot source', '-')
    .action(graphCommand)
  await program.parseAsync()
  return status
}

// A failed write is also passed to its callback, where it is handled.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

const status = await run().catch((error: unknown): number =>
  error instanceof CommanderError ? error.exitCode && USAGE : explain(error),
)
// An open standard input, or a timer of a spec's module, must not keep the command waiting.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))))
process.exit(status)
