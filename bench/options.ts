import { Command, InvalidArgumentError } from 'commander'
import { PEERS } from './context.js'
import { SECTIONS } from './sections/index.js'
import { CASES } from './work/cases.js'

export interface Options {
  sections: string[]
  cases: string[]
  peers: string[]
  rounds: number
  json?: string
  svg?: string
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

export function readOptions(): Options {
  const sections = Object.keys(SECTIONS)
  const cases = CASES.map(({ name }) => name)
  const command = new Command('npm run bench --')
    .description('Races spanlex against other lexers. Lists are separated by commas, and default to all.')
    .argument('[spec]', 'your own spec, to run in place of the built-in cases')
    .argument('[file]', 'the input for it')
    .option('-s, --sections <list>', sections.join(', '), listOf(sections))
    .option('-c, --cases <list>', cases.join(', '), listOf(cases))
    .option('-p, --peers <list>', PEERS.join(', '), listOf(PEERS))
    .option('-r, --rounds <count>', 'samples of each contender', count, 5)
    .option('--json <file>', 'write every figure and sample')
    .option('--svg <file>', 'draw the ratios')
    .parse()
  const [spec, file] = command.args
  const given = command.opts<Partial<Options> & { rounds: number }>()
  if (spec && !file) command.error('error: give a file to lex after the spec')
  if (spec && given.cases) command.error('error: --cases chooses built-in cases, and cannot go with a spec')
  const own = spec ? { spec, file } : undefined
  return {
    sections: sections.filter((name) => !own || SECTIONS[name].forOwnFile),
    cases,
    peers: [...PEERS],
    own,
    ...given,
  }
}
