import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { JSON_SPEC, WORDS, workspace } from './run.js'

const { cwd, run, write } = workspace()
const words = write('words.json', WORDS)
const data = write('data.json', '{"name": "a", "version": 1, "files": []}')

describe('a shipped spec', () => {
  test('is named by a SPEC that is no file, in every command', () => {
    expect(run(['lex', 'json', data]).out).toBe(run(['lex', JSON_SPEC, data]).out)
    expect(run(['graph', 'csv']).out).toContain('quoted')
    mkdirSync(join(cwd, 'css'))
    expect(run(['check', 'css']).status).toBe(0)
  })

  test('gives way to a file of its name', () => {
    expect(run(['lex', write('sql', WORDS)], 'select').out).toContain('word')
  })

  test('is suggested for a name that is nearly one', () => {
    expect(run(['lex', 'jsn', data])).toMatchObject({ status: 2, err: expect.stringContaining('did you mean "json"?') })
    expect(run(['lex', 'fortran', data]).err).toMatch(/no such file.* csv, .*\n$/)
  })
})

describe('with the spec and the input swapped', () => {
  const program = write('program.mjs', `import fs from 'node:fs'\nfs.writeFileSync('ran', '')`)

  test.each([
    [data, words],
    [data, 'json'],
    [write('prose.txt', 'some prose'), write('two', 'a=a\nb=b\n')],
    [write('list.json', '[1,'), write('spec.mjs', 'export default { rules: { a: "a" } }')],
    [program, words],
    [program, 'javascript'],
  ])('lex %s %s gets one message, with the right order', (input, spec) => {
    const err = `${input}: error: this is not a spec; the spec comes before the input, as in: spanlex lex ${spec} ${input}\n`
    expect(run(['lex', input, spec])).toMatchObject({ status: 2, out: '', err })
    expect(existsSync(join(cwd, 'ran'))).toBe(false)
  })

  test('a faulty spec keeps its errors, also when its input is a spec', () => {
    const faulty = write('faulty.json', '{"rules": {"a": {"regex": "("}}}')
    expect(run(['lex', faulty, data]).err).not.toContain('spanlex lex')
    expect(run(['lex', faulty, words])).toMatchObject({
      status: 1,
      err: expect.stringMatching(/unterminated group[^]*info: if this is the input, /),
    })
  })

  test('an input with no spec at all is told where the spec goes', () => {
    expect(run(['lex', data], '').err).toMatch(/spanlex lex SPEC FILE\n$/)
  })
})

describe('check', () => {
  const doubtful = write('doubtful.json', '{"rules": {"n": "\\\\d+"}}')
  const broken = write('broken.json', '{"rules": {"n": ""}}')

  test('takes several files, and goes on after one that is faulty or missing', () => {
    const { status, out, err } = run(['check', broken, 'missing.json', doubtful])
    expect(out).toMatch(/^broken\.json:1:12: error: [^]*^doubtful\.json:1:12: warning: .*\[regex-as-literal\]$/m)
    expect([status, err]).toEqual([2, 'missing.json: error: cannot read it: no such file or directory\n'])
    const all = run(['check', '--json', broken, words])
    expect([all.status, JSON.parse(all.out).map(({ file }) => file)]).toEqual([1, [broken, words]])
  })

  test('--strict fails on warnings, and not on infos', () => {
    const decomposed = write('nfd.json', '{"rules":{"w":"e\u0301"}}')
    expect(run(['check', words, doubtful, decomposed]).status).toBe(0)
    expect([words, doubtful, decomposed].map((spec) => run(['check', '--strict', spec]).status)).toEqual([0, 1, 1])
    const slow = write('slow.json', '{"rules":{"raw":{"match":"<","until":">"}}}')
    expect(run(['check', '--strict', slow])).toMatchObject({ status: 0, out: expect.stringContaining('[slow-path]') })
  })
})

describe('graph', () => {
  const read = (name) => readFileSync(join(cwd, name), 'latin1')

  test('draws the picture that the extension asks for', () => {
    expect(run(['graph', words, '--rule', 'number', '-o', 'g.svg'])).toMatchObject({ status: 0, err: '' })
    expect(read('g.svg')).toMatch(/<svg[^]*>number</)
    expect(read('g.svg')).not.toContain('word')
    run(['graph', words, '--rule', 'number', '-o', 'g.PNG'])
    expect(read('g.PNG')).toMatch(/^\x89PNG/)
  })

  test('says what to do without Graphviz, and writes nothing', () => {
    const { status, err } = run(['graph', words, '-o', 'none.svg'], '', { PATH: cwd })
    expect([status, err]).toEqual([2, expect.stringMatching(/install Graphviz.* -o none\.dot\n$/)])
    expect(existsSync(join(cwd, 'none.svg'))).toBe(false)
  })
})
