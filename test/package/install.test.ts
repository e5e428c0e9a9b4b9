import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { beforeAll, describe, expect, inject, test } from 'vitest'
import { deadLinks, pagesIn } from '../docs/markdown.js'
import { FILE_NAMES, folderIn, header, install, OUTPUT, PROGRAM, run, tool } from './support.js'

/** Commits the working tree to a repository of its own, so that what is tested is what is here. */
async function installFromGit() {
  const repository = join(inject('scratch'), 'spanlex.git')
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false']
  const git = (...args) => run('.', 'git', [...author, '--git-dir', repository, '--work-tree', '.', ...args])
  await run('.', 'git', ['init', '--bare', repository])
  await git('add', '--all')
  await git('commit', '--message', 'Snapshot')
  return install(inject('scratch'), `git+${pathToFileURL(repository)}`)
}

describe.each([
  ['the tarball', async () => inject('project')],
  ['a git URL', installFromGit],
])('installed from %s', (_, setUp) => {
  let project: string
  beforeAll(async () => {
    project = await setUp()
  })

  test.each(['import', 'require'])('every entry point runs from %s', async (format) => {
    const folder = folderIn(project, { [FILE_NAMES[format]]: header(format) + PROGRAM })
    expect(await run(folder, 'node', [FILE_NAMES[format]])).toBe(OUTPUT)
  })

  test('the command lexes, and compiles a module that runs', async () => {
    const main = "import lexer from './lexer.mjs'; console.log(lexer.tokenize('[null]').type(1))"
    const folder = folderIn(project, { 'main.mjs': main })
    const command = join(project, 'node_modules/.bin/spanlex')
    const spec = join(project, 'node_modules/spanlex/examples/json.json')
    expect(await run(folder, command, ['--version'])).toBe(
      `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`,
    )
    expect(await run(folder, command, ['lex', spec, '-'], '[42]')).toMatch(/lbracket.*\n.*number.*42.*\n.*rbracket/)
    await run(folder, command, ['compile', spec, '-o', 'lexer.mjs'])
    expect(await run(folder, 'node', ['main.mjs'])).toBe('null\n')
  })

  test('the types are there', async () => {
    const source = "import { compile } from 'spanlex'\nexport const type: 'b' = compile({ rules: { a: 'a' } }).types[0]"
    const checking = run(folderIn(project, { 'main.mts': source }), tool('tsc'), [
      '--noEmit',
      '--module',
      'node16',
      '--lib',
      'es2022',
      'main.mts',
    ])
    await expect(checking).rejects.toThrow(
      /TS2322: Type '("a"|"\$error") \| ("a"|"\$error")' is not assignable to type '"b"'/,
    )
  })
})

describe('the tarball', () => {
  const installed = join(inject('project'), 'node_modules/spanlex')

  test('passes publint', async () => {
    expect(await run('.', tool('publint'), ['run', inject('tarball'), '--strict', '--level', 'warning'])).toContain(
      'All good',
    )
  })

  test('passes Are the Types Wrong', async () => {
    const args = [inject('tarball'), '--exclude-entrypoints', 'core.wasm', '--no-definitely-typed']
    expect(await run('.', tool('attw'), args)).toContain('No problems found')
  })

  test('holds the product and nothing else', () => {
    expect(
      readdirSync(installed)
        .filter((name) => name !== 'README.md')
        .sort(),
    ).toEqual(['LICENSE', 'dist', 'docs', 'examples', 'package.json', 'schema.json'])
    expect(readdirSync(join(installed, 'examples')).filter((name) => !name.endsWith('.json'))).toEqual([])
  })

  test('has the whole manual, with no dead link', () => {
    expect(pagesIn(installed)).toEqual(pagesIn('.'))
    for (const page of pagesIn(installed)) expect(deadLinks(installed, page), page).toEqual([])
  })

  test('has the licence of each package that it bundles', () => {
    const code = readFileSync(join(installed, 'dist/node/cli.js'), 'utf8')
    const bundled = new Set(
      Array.from(code.matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm), ([, name]) => name),
    )
    const notices = readFileSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'), 'utf8')
    expect(bundled).toContain('@eslint-community/regexpp')
    for (const name of bundled) expect(notices).toContain(`\n${name} `)
    expect(notices).toContain('Permission is hereby granted')
  })
})
