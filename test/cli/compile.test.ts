import { mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { ROOT, WORDS, workspace } from './run.js'

const { cwd, node, run, write } = workspace()
const read = (name) => readFileSync(join(cwd, name))
write('package.json', '{"type":"module"}')
const words = write('words.json', WORDS)
const hooked = write(
  'hooked.mjs',
  `export default { rules: {
    n: { match: /\\d+/, value: Number },
    ['__proto__']: { match: '<', extend: () => 1 },
    '*/ @odd "name"': ' ',
  } }`,
)

test('a table is what serialize gives, and lex reads it', () => {
  expect(run(['compile', words, '-o', 'words.splx'])).toMatchObject({ status: 0, out: '', err: '' })
  expect(read('words.splx')).toEqual(Buffer.from(compile(JSON.parse(WORDS)).serialize()))
  expect(run(['compile', words, '-o', '-']).bytes).toEqual(read('words.splx'))
  expect(run(['lex', 'words.splx'], 'é 1').out).toBe('1:1      word    "é"\n1:3      number  "1"\n')
})

test('--ignore-case goes into the table, and cannot be added later', () => {
  run(['compile', '-', '-i', '-o', 'if.splx'], '{"rules":{"if":"if"}}')
  expect(run(['lex', 'if.splx', '-f', 'count'], 'IFif').out).toBe('2\n')
  expect(run(['lex', 'if.splx', '-i'], '')).toMatchObject({
    status: 2,
    err: expect.stringContaining('already compiled'),
  })
})

test('a damaged table is refused', () => {
  const table = write('cut.splx', run(['compile', words, '-o', '-']).bytes.subarray(0, -1))
  expect(run(['lex', table], '')).toMatchObject({
    status: 1,
    err: 'cut.splx: error: The table is damaged: bad checksum\n',
  })
})

test('what cannot be saved is refused, and the spec is never overwritten', () => {
  const { status, err } = run(['compile', '-', '-o', 'host.splx'], '{"rules":{"twice":{"regex":"(a)\\\\1"}}}')
  expect([status, err]).toEqual([1, expect.stringContaining('Rule "twice" has a host pattern')])
  expect(() => read('host.splx')).toThrow('ENOENT')
  expect(run(['compile', words, '-o', `./${words}`]).status).toBe(2)
  expect(read(words).toString()).toBe(WORDS)
})

test.each(['js', 'mjs', 'cjs'])('a .%s module needs only the runtime, and takes hooks if it has any', (extension) => {
  run(['compile', words, '-o', `words.${extension}`])
  run(['compile', hooked, '-o', `hooks.${extension}`])
  const main = `import lexer from './words.${extension}'
    import createLexer from './hooks.${extension}'
    const other = createLexer({ n: { value: Number }, ['__proto__']: { extend: () => 1 } })
    console.log(JSON.stringify([...lexer.tokenize('é 1'), ...other.tokenize('7<a')].map((token) => token.value)))`
  expect(node([write('main.mjs', main)]).out).toBe('["é","1",7,"<a"]\n')
  expect(new Set(String(read(`words.${extension}`)).match(/'spanlex[^']*'/g))).toEqual(new Set(["'spanlex/runtime'"]))
  expect(run(['lex', `words.${extension}`, '-f', 'count'], 'a b').out).toBe('2\n')
  expect(run(['lex', `hooks.${extension}`], '')).toMatchObject({
    status: 2,
    err: expect.stringContaining('needs hooks'),
  })
})

test('require gives the lexer itself from .cts, and from .js in a CommonJS package', () => {
  mkdirSync(join(cwd, 'old'))
  write('old/package.json', '{"type":"commonjs"}')
  run(['compile', words, '-o', 'old/lib/words.js'])
  run(['compile', words, '-o', 'old/typed.cts'])
  const compilerOptions = { module: ts.ModuleKind.CommonJS }
  write('old/typed.js', ts.transpileModule(String(read('old/typed.cts')), { compilerOptions }).outputText)
  const main = `for (const path of ['./lib/words', './typed']) console.log(require(path).tokenize('a b').length)`
  expect(node([write('old/main.js', main)]).out).toBe('2\n2\n')

  const { err } = run(['lex', write('old/spec.js', 'export default { rules: { a: "a" } }')], '')
  expect(err).toContain('the module failed: SyntaxError')
  expect(err).not.toContain('cli.js')
})

test('.jsx and .tsx are modules too', () => {
  for (const name of ['same.js', 'same.jsx', 'same.ts', 'same.tsx']) run(['compile', words, '-o', name])
  expect([read('same.jsx'), read('same.tsx')]).toEqual([read('same.js'), read('same.ts')])
  expect(run(['lex', 'same.tsx'], '').err).toContain('cannot run JSX; install tsx')
})

/** What release 0.1.0 wrote for like specs, by file name. */
const RELEASED = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/released-modules.json'), 'utf8'))

test('modules that release 0.1.0 wrote still run', () => {
  for (const name of ['plain.cjs', 'hooks.mjs']) write(`released-${name}`, RELEASED[name])
  const main = `import plain from './released-plain.cjs'
    import createLexer from './released-hooks.mjs'
    const hooked = createLexer({ n: { value: Number }, ['__proto__']: { extend: () => 1 } })
    console.log(plain.tokenize('a 1').type(1), [...hooked.tokenize('042<x')].map(({ value }) => value))`
  expect(node([write('released.mjs', main)]).out).toBe("number [ 42, '<x' ]\n")
})

const PRECISE = `
  // @ts-expect-error
  lexer.tokenize('a', { mode: 'mian' })
  export const text: string | undefined = lexer.tokenize('a', { mode: 'main' }).at(0)?.value
  const token = createLexer({ n: { value: Number }, ['__proto__']: { extend: () => 1 } }).cursor('1').next()
  export const value: number = token?.type === 'n' ? token.value : 0`

test.each([
  ['modules type their token names, their hooks, their values and their modes', true],
  ['modules that release 0.1.0 wrote still compile', false],
])('%s', (_, isFresh) => {
  const users = [
    ['ts', 'js'],
    ['cts', 'cjs'],
    ['mjs', 'mjs'],
    ['cjs', 'cjs'],
  ].map(([extension, imported]) => {
    for (const [name, spec] of Object.entries({ plain: words, hooks: hooked })) {
      const file = `${name}-${extension}.${extension}`
      if (isFresh) run(['compile', spec, '-o', file])
      else write(file, RELEASED[`${name}.${extension}`])
    }
    const named =
      extension === 'cjs'
        ? ''
        : `import type { TokenType } from './plain-${extension}.${imported}'\nexport const name: TokenType = 'word'`
    const source = `import lexer from './plain-${extension}.${imported}'
      import createLexer from './hooks-${extension}.${imported}'
      import type { Lexer } from 'spanlex/runtime'
      ${named}
      export const lexers: [Lexer, Lexer<'space' | 'word' | 'number'>] = [lexer, lexer]
      ${isFresh ? PRECISE : ''}
      const type = lexer.tokenize('a').type(0)
      export const known: 'space' | 'word' | 'number' | '$error' = type
      // @ts-expect-error
      export const unknown = type === 'wrod'
      export const odd = createLexer({ n: { value: Number }, ['__proto__']: { extend: () => 1 } }).types[0] === '*/ @odd "name"'
      // @ts-expect-error
      createLexer({ n: {}, ['__proto__']: { extend: () => 1 } })`
    return join(cwd, write(`use-${extension}.${imported === 'cjs' ? 'cts' : 'ts'}`, source))
  })
  const program = ts.createProgram(users, {
    strict: true,
    checkJs: true,
    allowJs: true,
    noEmit: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: [],
    paths: { 'spanlex/runtime': [join(ROOT, 'src/runtime/index.ts')] },
  })
  const own = program.getSourceFiles().filter(({ fileName }) => /\/(?:use|plain|hooks)-\w+\.\w+$/.test(fileName))
  const errors = own.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ])
  expect(own).toHaveLength(12)
  expect(
    errors.map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`),
  ).toEqual([])
})
