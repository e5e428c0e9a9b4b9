// A user's project, outside the checkout.

import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'

/** Under `npm run`, these would point an inner npm at the checkout. */
const OUTER_NPM = /^npm_(package_|lifecycle_|config_local_prefix$)|^NODE_PATH$/
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_NPM.test(name)))

/** Resolves to the standard output, or rejects with all of the output. */
export function run(cwd: string, command: string, args: string[], input = ''): Promise<string> {
  return new Promise((done, fail) => {
    const child = execFile(command, args, { cwd, env }, (error, stdout) =>
      error ? fail(new Error(`${error.message}\n${stdout}`)) : done(stdout),
    )
    child.stdin?.end(input || undefined)
  })
}

export const tool = (name: string) => resolve('node_modules/.bin', name)

export function write(folder: string, files: Record<string, string>): string {
  mkdirSync(folder, { recursive: true })
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}

/** A new folder with these files. If it is inside a project, it sees that project's packages. */
export const folderIn = (parent: string, files: Record<string, string>) =>
  write(mkdtempSync(join(parent, 'case-')), files)

export async function install(parent: string, source: string): Promise<string> {
  const project = folderIn(parent, { 'package.json': '{ "private": true }' })
  await run(project, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source])
  return project
}

export type Format = 'import' | 'require'

export const FILE_NAMES = { import: 'main.mjs', require: 'main.cjs' }

/** By the names that `header` gives them. spanlex/codemirror is left out, as it needs packages that a user may lack. */
export const ENTRIES = {
  spanlex: 'spanlex',
  runtime: 'spanlex/runtime',
  files: 'spanlex/file',
  records: 'spanlex/records',
  replacing: 'spanlex/replace',
  documents: 'spanlex/document',
  graphs: 'spanlex/graph',
  languages: 'spanlex/languages',
  moo: 'spanlex/moo',
  nearley: 'spanlex/nearley',
  chevrotain: 'spanlex/chevrotain',
}

/** Binds each entry point to a name. */
export function header(format: Format): string {
  return Object.entries(ENTRIES)
    .map(([name, path]) =>
      format === 'require'
        ? `const ${name} = require('${path}')\n`
        : `import ${name === 'moo' ? name : `* as ${name}`} from '${path}'\n`,
    )
    .join('')
}

/** Follows a header, and uses every entry point. It needs nothing of Node's. */
export const PROGRAM = `
const lexer = spanlex.compile({ rules: { space: { match: / +/, skip: true }, word: /\\p{L}+/u, number: /\\d+/ } })
const texts = (tokens) => [...tokens].map((token) => token.text ?? token.image).join('|')
const adapter = nearley.nearleyLexer(lexer)
adapter.reset('one two')
const edited = documents.openDocument(lexer, 'an 1')
edited.edit(2, 2, 'ew')
console.log([
  texts(lexer.tokenize('größe 42')),
  texts(runtime.load(lexer.serialize()).tokenize('saved 1')),
  texts(moo.compile({ word: /[a-z]+/, dash: '-' }).reset('drop-in')),
  adapter.next().text,
  texts(chevrotain.chevrotainLexer(lexer, [{ name: 'word', tokenTypeIdx: 3 }]).tokenize('a b').tokens),
  spanlex.check({ rules: { op: />|>=/ } })[0].code,
  texts(edited.tokens(0, 6)),
  graphs.graph({ rules: { a: 'a' } }).slice(0, 7),
  typeof files.scanFile,
].join(' '))
`
export const OUTPUT = 'größe|42 saved|1 drop|-|in one a|b dead-alternative anew|1 digraph function\n'
