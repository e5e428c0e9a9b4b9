// The work: a spec and an input for each case. Real files come from the packages in bench/package.json.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Spec } from 'spanlex'
import { BENCH, packageFile } from '../paths.js'
import { accessLog, keywords, template, withErrors, wordLines } from './generate.js'

export interface Case {
  name: string
  /** Where the input comes from. */
  origin: string
  spec(): Spec
  text(): string
  /** Counts towards the target for source code. */
  sourceCode?: boolean
  /** The input may have unmatched text, which is reported as tokens. */
  errors?: boolean
}

const GENERATED_LENGTH = 3_000_000

export const EXAMPLES = ['json', 'csv', 'access-log', 'css', 'sql', 'javascript']

export function example(name: string): Spec {
  return JSON.parse(readFileSync(join(BENCH, `../examples/${name}.json`), 'utf8'))
}

export function keywordSpec(count: number): Spec {
  return { rules: { keyword: keywords(count), name: /[a-z]+/, space: { match: /\s+/, skip: true } } }
}

function ownSpec(name: string): Spec {
  return JSON.parse(readFileSync(join(BENCH, `work/specs/${name}.json`), 'utf8'))
}

function read(folder: string, ...names: string[]): string {
  return names.map((name) => readFileSync(packageFile(join(folder, name)), 'utf8')).join('\n')
}

function readAll(folder: string, pattern: RegExp): string {
  const names = readdirSync(packageFile(folder)).filter((name) => pattern.test(name))
  return read(folder, ...names.sort())
}

function messages(...languages: string[]): string {
  const file = (language: string): string => read('typescript/lib', `${language}/diagnosticMessages.generated.json`)
  return languages.flatMap((language) => Object.values(JSON.parse(file(language)))).join('\n')
}

export const CASES: Case[] = [
  {
    name: 'javascript',
    origin: 'typescript: typescript.js',
    spec: () => example('javascript'),
    text: () => read('typescript/lib', 'typescript.js'),
    sourceCode: true,
  },
  {
    name: 'minified',
    origin: 'prettier: the typescript, babel, estree and postcss plugins',
    spec: () => example('javascript'),
    text: () => read('prettier/plugins', 'typescript.js', 'babel.js', 'estree.js', 'postcss.js'),
    sourceCode: true,
  },
  {
    name: 'json-compact',
    origin: '@mdn/browser-compat-data: data.json',
    spec: () => example('json'),
    text: () => read('@mdn/browser-compat-data', 'data.json'),
  },
  {
    name: 'json-indented',
    origin: 'world-countries: countries.json',
    spec: () => example('json'),
    text: () => read('world-countries', 'countries.json'),
  },
  {
    name: 'css',
    origin: 'bootstrap: the style sheets that are not minified',
    spec: () => example('css'),
    text: () => readAll('bootstrap/dist/css', /(?<!\.min)\.css$/),
    sourceCode: true,
  },
  {
    name: 'csv',
    origin: 'vega-datasets: zipcodes.csv, birdstrikes.csv and airports.csv',
    spec: () => example('csv'),
    text: () => read('vega-datasets/data', 'zipcodes.csv', 'birdstrikes.csv', 'airports.csv'),
  },
  {
    name: 'log',
    origin: 'generated: an access log',
    spec: () => example('access-log'),
    text: () => accessLog(GENERATED_LENGTH),
  },
  {
    name: 'sql',
    origin: 'graphile-worker: its migrations, repeated 16 times',
    spec: () => example('sql'),
    text: () => `${readAll('graphile-worker/sql', /\.sql$/)}\n`.repeat(16),
    sourceCode: true,
  },
  {
    name: 'keywords',
    origin: 'generated: words, half of them among 600 keywords (over 2,000 states)',
    spec: () => keywordSpec(600),
    text: () => wordLines(GENERATED_LENGTH, keywords(600)),
  },
  {
    name: 'russian',
    origin: 'typescript: its Russian messages, repeated 4 times',
    spec: () => ownSpec('words'),
    text: () => `${messages('ru')}\n`.repeat(4),
  },
  {
    name: 'chinese',
    origin: 'typescript: its simplified and traditional Chinese messages, repeated 4 times',
    spec: () => ownSpec('words'),
    text: () => `${messages('zh-cn', 'zh-tw')}\n`.repeat(4),
  },
  {
    name: 'template',
    origin: 'generated: HTML templates that change mode every few tokens',
    spec: () => ownSpec('template'),
    text: () => template(GENERATED_LENGTH),
  },
  {
    name: 'errors',
    origin: 'generated: countries.json with an error for one token in twenty',
    spec: () => example('json'),
    text: () => withErrors(read('world-countries', 'countries.json')),
    errors: true,
  },
  {
    name: 'long-comments',
    origin: 'typescript: lib.dom.d.ts',
    spec: () => example('javascript'),
    text: () => read('typescript/lib', 'lib.dom.d.ts'),
  },
  {
    name: 'long-strings',
    origin: 'bootstrap: the source maps of its scripts',
    spec: () => example('json'),
    text: () => readAll('bootstrap/dist/js', /\.map$/),
  },
]
