import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, openSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { CLI, JSON_SPEC, jsonLines, ROOT, WORDS, workspace } from './run.js'

const { cwd, env, run, start, write } = workspace()
const words = write('words.json', WORDS)
const lines = write('lines.json', JSON.stringify({ rules: { end: { match: '|', skip: true }, t: { regex: '[^|]+' } } }))
const texts = (args, input) => jsonLines(run(['lex', '-f', 'jsonl', ...args], input).out).map(({ text }) => text)

describe('formats', () => {
  test('text has a position, a type and a quoted text', () => {
    expect(run(['lex', words], 'größe\r\n 42')).toMatchObject({
      status: 0,
      out: '1:1      word    "größe"\n2:2      number  "42"\n',
      err: '',
    })
  })

  test('text escapes what a terminal would obey', () => {
    expect(run(['lex', lines], '\x1b[2J\x7f\x9b\u202e\n').out).toContain('"\\u001b[2J\\u007f\\u009b\\u202e\\n"\n')
  })

  test('jsonl rows are the token objects, on a file of many chunks', () => {
    const bytes = Buffer.from(
      JSON.stringify(
        Array.from({ length: 30_000 }, (_, n) => `é😀\u0085${n}`),
        null,
        1,
      ),
    )
    const expected = [...compile(JSON.parse(readFileSync(JSON_SPEC, 'utf8'))).tokenize(bytes)]
    const asRows = expected.map((token) => `${JSON.stringify(token).replaceAll('\u0085', '\\u0085')}\n`).join('')
    const { out, err } = run(['lex', JSON_SPEC, write('many.json', bytes), '-f', 'jsonl'])
    expect(out === asRows).toBe(true)
    expect(err).toBe('')
    expect(run(['lex', JSON_SPEC, '-f', 'count'], bytes).out).toBe(`${expected.length}\n`)
  })

  test('csv quotes cells and disarms formulas', () => {
    const { out } = run(['lex', lines, '-f', 'csv'], '=1|+1|-1|@a|\t=1| =1|a;=1|a,"b"\n|a-b')
    const cells = [...out.matchAll(/^t,([^]*?),\d+,\d+,\d+,\d+$/gm)].map((match) => match[1])
    expect(out).toMatch(/^type,text,start,end,line,col\nt,'=1,0,2,1,1\n/)
    expect(cells).toEqual(["'=1", "'+1", "'-1", "'@a", `"'\t=1"`, `"' =1"`, '"a;=1"', '"a,""b""\n"', 'a-b'])
  })

  test('several inputs are named in each format', () => {
    const files = [write('a.txt', 'a b'), '-']
    const out = (format) => run(['lex', words, ...files, '-f', format], '1').out
    expect(out('count')).toBe('2 a.txt\n1 <stdin>\n3 total\n')
    expect(out('text')).toMatch(/^a\.txt:1:1 .*\na\.txt:1:3 .*\n<stdin>:1:1 .*\n$/)
    expect(out('csv')).toMatch(/^type,text,start,end,line,col,file\nword,a,0,1,1,1,a\.txt\n/)
    expect(jsonLines(out('jsonl')).map(({ file }) => file)).toEqual(['a.txt', 'a.txt', '<stdin>'])
  })

  test('summary has the tokens and bytes of each type that occurs, over all inputs', () => {
    const files = [write('sums.txt', '1 22 é '.repeat(100_000)), '-']
    expect(run(['lex', words, ...files, '-f', 'summary'], 'abc').out).toBe(
      'type    tokens   bytes\nnumber  200000  300000\nword    100001  200003\ntotal   300001  500003\n',
    )
    expect(run(['lex', words, '-f', 'summary', '--only', 'word'], 'a 1 ? b')).toMatchObject({
      status: 1,
      out: 'type   tokens  bytes\nword        1      1\ntotal       1      1\n',
    })
    expect(run(['lex', words, 'missing', '-f', 'summary'])).toMatchObject({ status: 2, out: '' })
  })

  test('maleeni shows an atEnd token before its eof row, and refuses peeks', () => {
    const spec = write('ends.json', '{"rules":{"a":"a","end":{"atEnd":true}}}')
    run(['compile', spec, '-o', 'ends.splx'])
    for (const source of [spec, 'ends.splx']) {
      const rows = jsonLines(run(['lex', source, '-f', 'maleeni'], 'a').out)
      expect(rows.map((row) => `${row.kind_name} ${row.mode_kind_id} ${row.eof}`)).toEqual([
        'a 1 false',
        'end 2 false',
        ' 0 true',
      ])
    }
    const peeks = write('peeks.json', '{"modes":{"a":{"p":{"match":"x","peek":true,"next":"b"}},"b":{"x":"x"}}}')
    expect(run(['lex', peeks, '-f', 'maleeni'], 'x')).toMatchObject({ status: 2, out: '' })
  })

  test('empty input has no tokens', () => {
    expect(run(['lex', words, '-f', 'count'], '')).toMatchObject({ status: 0, out: '0\n' })
  })
})

describe('options', () => {
  test('--unmatched, --keep-skipped and --keep-bom', () => {
    expect(texts([words, '--unmatched', 'token'], 'a ?! b')).toEqual(['a', '?!', 'b'])
    expect(texts([words, '--unmatched', 'skip', '--keep-skipped'], 'a ?b')).toEqual(['a', ' ', 'b'])
    expect(texts([lines], '\ufeffa')).toEqual(['a'])
    expect(texts([lines, '--keep-bom'], '\ufeffa')).toEqual(['\ufeffa'])
  })

  test('--only', () => {
    expect(texts([words, '--only', 'number'], 'a 1 b 2')).toEqual(['1', '2'])
    expect(texts([words, '--only', 'space,$error', '--only', 'word', '--unmatched', 'token'], 'a 1?')).toEqual([
      'a',
      '?',
    ])
    expect(texts([write('signs.json', '{"rules":{",":",","a":"a"}}'), '--only', ','], 'a,')).toEqual([','])
    const rows = jsonLines(run(['lex', words, '--only', 'number', '-f', 'maleeni'], 'ab 1').out)
    expect(rows.map(({ lexeme, col }) => [lexeme, col])).toEqual([
      ['1', 3],
      ['', 4],
    ])
    const err = 'words.json: error: Unknown type "numbr" in --only; did you mean "number"?\n'
    expect(run(['lex', words, '--only', 'word,numbr'], '')).toMatchObject({ status: 2, err })
  })

  test('--mode and --ignore-case', () => {
    const spec = write('modes.json', '{"modes":{"one":{"a":"a"},"two":{"b":"b"}}}')
    expect(texts([spec, '--mode', 'two', '-i'], 'bB')).toEqual(['b', 'B'])
    expect(run(['lex', spec, '--mode', 'x'], '')).toMatchObject({ status: 2, err: expect.stringContaining('one, two') })
  })

  test('--engine', () => {
    const spec = write('blow-up.json', '{"rules":{"t":{"regex":"[01]*1[01]{24}"}}}')
    expect(texts([spec, '--engine', 'lazy'], '1'.repeat(30))).toEqual(['1'.repeat(30)])
    expect(run(['lex', spec, '--engine', 'dense'], '').err).toMatch(/^blow-up\.json:1:1: error: .*\[limit\]/)
  })

  test('--max-pending', () => {
    const { status, err } = run(['lex', words, '--max-pending', '1k'], 'a'.repeat(5000))
    expect([status, err]).toEqual([1, expect.stringContaining('--max-pending limit of 1024')])
  })

  test.each([[[]], [['lex']], [['lex', words, '-f', 'xml']], [['lex', words, '-e', 'klingon']], [['lex', '-']]])(
    'wrong arguments exit with 2: %j',
    (args) => expect(run(args, '')).toMatchObject({ status: 2, out: '', err: expect.stringMatching(/error|Usage/) }),
  )

  test('--version', () => {
    const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
    expect(run(['--version'])).toMatchObject({ status: 0, out: `${version}\n` })
  })
})

describe('bad input', () => {
  test.each([1, 100_000])('unmatched text is told after the %i lines of tokens before it', (count) => {
    const { status, out, err } = run(['lex', words, write('bad.txt', `${'ab\n'.repeat(count)}c ?d`)])
    expect(out.split('\n')).toHaveLength(count + 2)
    expect(err).toBe(
      `bad.txt:${count + 1}:3: error: No rule matches "?" at line ${count + 1}, column 3, in mode "main":\n  c ?d\n    ^\n`,
    )
    expect(status).toBe(1)
  })

  test('the place where a rule fails is told too', () => {
    const { status, err } = run(['lex', 'json'], '{"a": "x\\qy"}')
    expect(err).toMatch(/^<stdin>:1:7: error: .*rule "string" fails at "q".*\n.*\n {11}\^\n<stdin>:1:10: info: .*\n$/)
    expect(status).toBe(1)
  })

  test('modes that are left on the stack get a warning', () => {
    const modes = { a: { open: { match: '(', push: 'b' } }, b: { $include: 'a', close: { match: ')', pop: true } } }
    const spec = write('nested.json', JSON.stringify({ modes }))
    expect(run(['lex', spec], '(())')).toMatchObject({ status: 0, err: '' })
    expect(run(['lex', spec, '--only', 'close'], '(()(')).toMatchObject({
      status: 0,
      err: expect.stringContaining(
        '<stdin>: warning: the input ends in mode "b" with 2 modes still on the stack ("a", "b");',
      ),
    })
    expect(run(['lex', spec], '('.repeat(1000)).err).toContain(
      '1000 modes still on the stack (…, "b", "b", "b", "b", "b");',
    )
    expect(run(['lex', 'javascript'], '`a$' + '{b').err).toContain('still on the stack')
  })

  test('a table with another separator than the shipped spec has gets a warning', () => {
    const warning = (spec, text) => run(['lex', spec, write('table.csv', text), '-f', 'count']).err
    expect(warning('csv', 'name;price\r\na;1,5\r\n')).toBe(
      'table.csv: warning: the first line has semicolons and no commas; if they separate its fields, use the spec csv-semicolon\n',
    )
    expect(warning('csv', Buffer.from('\ufeffa\tb\n', 'utf16le'))).toContain('use the spec tsv')
    expect(warning('csv', 'a;b,c\n') + warning('csv', '"a;b"\nc;d\n')).toBe('')
  })

  test('standard input may be a file, and not a folder', () => {
    const from = (path) => {
      const fd = openSync(join(cwd, path), 'r')
      const result = spawnSync(process.execPath, [CLI, 'lex', words, '-f', 'count'], {
        cwd,
        env,
        stdio: [fd],
        encoding: 'utf8',
      })
      closeSync(fd)
      return result
    }
    expect(from(write('piped.txt', 'one three '.repeat(300_000))).stdout).toBe('600000\n')
    expect(from('.')).toMatchObject({ status: 2, stderr: '<stdin>: error: cannot read it: it is a directory\n' })
  })

  test('a file that cannot be read does not stop the others', () => {
    expect(run(['lex', words, 'missing', '.', write('good.txt', 'a'), '-f', 'count'])).toMatchObject({
      status: 2,
      out: '1 good.txt\n1 total\n',
      err: 'missing: error: cannot read it: no such file or directory\n.: error: cannot read it: it is a directory\n',
    })
  })
})

describe('streams', () => {
  test('a spec with a host pattern reads its input whole', () => {
    const spec = write('host.json', '{"rules":{"run":{"regex":"(.)\\\\1+"}}}')
    expect(run(['lex', spec, write('runs.txt', 'aabbb'.repeat(120_000)), '-f', 'count']).out).toBe('240000\n')
    expect(run(['lex', spec, '-f', 'count'], `${'aabbb'.repeat(60_000)}c`)).toMatchObject({
      status: 1,
      out: '120000\n',
    })
  })

  test('tokens and errors come out while the input is still open', async () => {
    const child = start(['lex', words])
    child.stdin.write('one tw')
    expect(String(await once(child.stdout, 'data'))).toBe('1:1      word    "one"\n')
    child.stdin.write('o ?')
    expect(String(await once(child.stdout, 'data'))).toBe('1:5      word    "two"\n')
    expect(await once(child, 'exit')).toEqual([1, null])
  })

  test('a closed pipe ends it quietly', async () => {
    const child = start(['lex', words, write('long.txt', 'a '.repeat(1_000_000))])
    const errors = child.stderr.toArray()
    const closed = once(child, 'close')
    await once(child.stdout, 'data')
    child.stdout.destroy()
    expect(await closed).toEqual([0, null])
    expect(await errors).toEqual([])
  })

  test('the output does not pile up in memory', () => {
    const input = write('dense.txt', 'a '.repeat(700_000))
    const { status, bytes } = run(['lex', words, input, '-f', 'jsonl'], '', { NODE_OPTIONS: '--max-old-space-size=32' })
    expect(status).toBe(0)
    expect(bytes.length).toBeGreaterThan(56e6)
  })
})

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0

describe.runIf(hasScript || process.env.CI)('on a terminal', () => {
  const shown = (command) =>
    spawnSync('script', ['-qec', command.replace('spanlex', `"${process.execPath}" "${CLI}"`), '/dev/null'], {
      cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    }).stdout.toString()

  test('text is coloured unless NO_COLOR is set', () => {
    expect(shown(`echo a | spanlex lex ${words}`)).toContain('\x1b[32mword')
    expect(shown(`echo a | NO_COLOR=1 spanlex lex ${words}`)).toBe('1:1      word    "a"\r\n')
  })

  test('long work shows progress, which is erased', () => {
    // The first write is more than a pipe holds, so the pause starts after the command has.
    const slow = `(yes a | head -c 1000000; sleep 0.7; echo a) | spanlex lex ${words} -f count`
    expect(shown(slow)).toContain('1.0 MB  <stdin>\x1b[?7h\r\x1b[K500001\r\n')
    expect(shown(`${slow} --no-progress`)).toBe('500001\r\n')
  })

  test('a table is not written to it', () => {
    expect(shown(`spanlex compile ${words} -o -`)).toContain('a table is binary')
  })
})
