import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { Command, InvalidArgumentError, Option } from 'commander'
import { PEERS } from './context.js'
import { buildFile, fromUser } from './paths.js'
import { SECTIONS } from './sections/index.js'
import { CASES } from './work/cases.js'

export interface Options {
  sections: string[]
  /** Absent where each section is to take its own, as `peers` is. */
  cases?: string[]
  /** It has every section, case and peer, so every headline must get a figure. */
  isWhole: boolean
  peers?: string[]
  rounds: number
  check?: boolean
  baseline?: string
  json: string
  /** Saved results, to which the sections that are run now are added. */
  amend?: string
  publish?: boolean
  own?: { spec: string; file: string }
}

function listOf(known: readonly string[]): (text: string) => string[] {
  return (text) => {
    const names = text.split(',').filter(Boolean)
    const unknown = names.find((name) => !known.includes(name))
    if (unknown) throw new InvalidArgumentError(`There is no '${unknown}'. Choose from ${known.join(', ')}.`)
    return names
  }
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.')
  return Number(text)
}

function builtPackage(path: string): string {
  const folder = fromUser(path)
  if (!existsSync(join(folder, 'dist'))) throw new InvalidArgumentError('It has no dist folder. Build it first.')
  return folder
}

function savedResults(path: string): string {
  if (!existsSync(fromUser(path))) throw new InvalidArgumentError('There is no such file.')
  return fromUser(path)
}

/** An option that is about whole tables. */
function forWholeTables(flags: string, description: string): Option {
  return new Option(flags, description).conflicts(['cases', 'peers', 'check'])
}

export function readOptions(): Options {
  const sections = Object.keys(SECTIONS).filter((name) => name !== 'baseline')
  const cases = CASES.map(({ name }) => name)
  const command = new Command('npm run bench --')
    .description('Races spanlex against other lexers. Lists are separated by commas, and default to all.')
    .argument('[spec]', 'your own spec, to run in place of the built-in cases')
    .argument('[file]', 'the input for it')
    .option('-s, --sections <list>', sections.join(', '), listOf(sections))
    .option('-c, --cases <list>', cases.join(', '), listOf(cases))
    .option('-p, --peers <list>', PEERS.join(', '), listOf(PEERS))
    .option('-r, --rounds <count>', 'samples of each contender', count, 5)
    .option('--check', 'only check, on small inputs, that the contenders agree')
    .addOption(
      new Option('--baseline <folder>', 'only race another built copy of spanlex')
        .argParser(builtPackage)
        .conflicts(['sections', 'publish', 'amend']),
    )
    .option('--json <file>', 'where to save every figure and sample (default: a new file in bench/build)', fromUser)
    .addOption(forWholeTables('--publish', 'write the figures into docs/performance.md and bench/RESULTS.md'))
    .addOption(forWholeTables('--amend <file>', 'run sections again, within saved results').argParser(savedResults))
    .parse()
  const [spec, file] = command.args
  const given = command.opts<Partial<Options> & { rounds: number }>()
  if (spec && !file) command.error('error: give a file to lex after the spec')
  if (spec && given.cases) command.error('error: --cases chooses built-in cases, and cannot go with a spec')
  if (spec && (given.publish || given.amend)) command.error('error: --publish and --amend cannot go with a spec')
  if (given.publish && given.sections && !given.amend) {
    command.error(
      'error: --publish rewrites every table. To run only some sections, --amend the results of a whole run.',
    )
  }
  const own = spec ? { spec: fromUser(spec), file: fromUser(file) } : undefined
  return {
    sections: given.baseline ? ['baseline'] : sections.filter((name) => !own || SECTIONS[name].forOwnFile),
    isWhole: !(own || given.sections || given.cases || given.peers || given.baseline),
    json: given.amend ?? buildFile(`results-${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}.json`),
    own,
    ...given,
  }
}
