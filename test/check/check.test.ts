import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { check, compile } from '../../src/index.js'
import { slow } from '../support/effort.js'

const warnings = (spec) => check(spec).filter(({ severity }) => severity !== 'info')
const only = (code, spec) => check(spec).filter((diagnostic) => diagnostic.code === code)
const messages = (spec) => warnings(spec).map(({ message }) => message)
const brief = (spec) => warnings(spec).map(({ code, path }) => `${code} ${path.join('.')}`)

describe('errors', () => {
  test('are those that compile throws, and come alone', () => {
    const spec = { rules: { name: /\w+/, hidden: 'if', empty: /a*/, broken: { regex: '(' } } }
    expect(check(spec).map(({ code }) => code)).toEqual(['empty-match', 'syntax'])
    expect(() => compile(spec)).toThrow(expect.objectContaining({ diagnostics: check(spec) }))
  })

  test('include the limit on distinct rules', () => {
    const rules = Array.from({ length: 4000 }, (_, i) => ({ type: `t${i}`, match: /a(?=b{16})/ }))
    expect(brief({ rules })).toEqual(['limit '])
  })

  test('are returned for any value', () => {
    const { proxy, revoke } = Proxy.revocable({}, {})
    revoke()
    const throwing = (thrown) => ({
      get rules() {
        throw thrown
      },
    })
    const cyclic = { rules: { a: [] } }
    cyclic.rules.a.push(cyclic.rules.a)
    const values = [undefined, null, 1n, 'a', Symbol(), [], {}, () => {}, proxy, cyclic, throwing(proxy)]
    for (const value of values) expect(check(value)[0]).toMatchObject({ severity: 'error', code: 'invalid' })
    expect(messages(throwing(new Error('no')))).toEqual(['the spec cannot be read: Error: no'])
  })

  test('and all other codes are in the manual', () => {
    const sources = ['spec', 'pattern', 'compile', 'check'].flatMap((folder) =>
      readdirSync(`src/${folder}`, { recursive: true })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => readFileSync(`src/${folder}/${name}`, 'utf8')),
    )
    const uses = /(?:report\(|refuse\(|PatternError\(|diagnostic\('\w+', )'([a-z-]+)'/g
    const codes = new Set(Array.from(sources.join().matchAll(uses), ([, code]) => code))
    const manual = readFileSync('docs/diagnostics.md', 'utf8')
    expect(codes.size).toBeGreaterThan(10)
    expect([...codes].filter((code) => !manual.includes(`\`${code}\``))).toEqual([])
  })
})

describe('unreachable-rule', () => {
  test('names the rule that wins, with an input', () => {
    expect(warnings({ rules: { name: /[a-z]+/, keyword: ['if', 'else'] } })).toEqual([
      {
        severity: 'warning',
        code: 'unreachable-rule',
        message:
          'the rule never wins: on "if", rule "name" matches too and comes first; put this one before it, or remove this one',
        mode: 'main',
        rule: 'keyword',
        path: ['rules', 'keyword'],
        other: 'name',
        example: 'if',
      },
    ])
  })

  test('depends on the strategy', () => {
    const rules = { assign: '=', equal: '==' }
    expect(brief({ rules })).toEqual([])
    expect(brief({ rules, strategy: 'first' })).toEqual(['unreachable-rule rules.equal'])
    const shifts = { op: /<|<</, shift: '<<' }
    expect(brief({ rules: shifts })).toEqual(['dead-alternative rules.op'])
    expect(brief({ rules: shifts, strategy: 'posix' })).toEqual(['unreachable-rule rules.shift'])
  })

  test.each([
    [/a(?=b)/, 'ab'],
    [/a(?=bcd)/, 'abcd'],
  ])('finds that %s is always outgrown', (short, example) => {
    expect(messages({ rules: { short, long: 'ab' } })).toEqual([
      `the rule never wins: on "${example}", rule "long" matches more; narrow rule "long", or remove this one`,
    ])
  })

  test('follows lookbehind', () => {
    expect(brief({ rules: { first: /^a/, later: 'a' } })).toEqual([])
    expect(messages({ rules: { any: 'a', later: /(?<=b)a/ } })[0]).toContain('on "a" after "b", rule "any"')
  })

  test.each([/a\bb/, /[]/, /a(?=b)c/, /[\ud800-\udbff][\udc00-\udfff]/u])('says that %s matches nothing', (never) => {
    expect(messages({ rules: { never } })).toEqual([
      'the rule matches no input; look for an empty class or an assertion that cannot hold',
    ])
  })

  test('spares a rule that wins in one of the modes that include it', () => {
    const modes = {
      main: { open: { match: '(', push: 'inner' }, name: /[a-z]+/, $include: 'words' },
      inner: { $include: 'words' },
      words: { keyword: 'if' },
    }
    expect(brief({ modes })).toEqual([])
  })

  test('reports an included rule once, where it is written', () => {
    const words = [
      { type: 'name', match: /\w+/ },
      { type: 'keyword', match: 'if' },
    ]
    expect(brief({ modes: { main: { $include: 'words' }, words } })).toEqual(['unreachable-rule modes.words.1'])
  })
})

describe('dead-alternative', () => {
  test('in a regex', () => {
    expect(warnings({ rules: { op: />|>=/ } })).toEqual([
      {
        severity: 'warning',
        code: 'dead-alternative',
        message:
          'alternative 2, />=/, is never taken: on ">=" the regex prefers another way to match; put it earlier, or remove it',
        mode: 'main',
        rule: 'op',
        path: ['rules', 'op'],
        example: '>=',
      },
    ])
  })

  test.each([/>=|>/, /(?:>|>=);/, /(?:in|int)\b/, /(?:a(?=b)|b)+/, /a(?=b|bc)/, /a(?!bc)|ab/, /(?:\ud83e|x)\udd80/])(
    'not in %s',
    (op) => expect(warnings({ rules: { op } })).toEqual([]),
  )

  test('in a loop, and only the outermost', () => {
    expect(warnings({ rules: { string: /"(?:[^"]|\\n|\\(?:a|b))*"/ } }).map(({ example }) => example)).toEqual([
      '"\\n"',
      '"\\a"',
    ])
  })

  test('in a list of patterns', () => {
    expect(warnings({ strategy: 'first', rules: { op: { match: ['=', '=='] } } })).toMatchObject([
      {
        code: 'dead-alternative',
        message:
          'the pattern "==" never wins: on "==", the pattern "=" matches too and comes first; put this one before it, or remove this one',
        path: ['rules', 'op', 'match', 1],
        example: '==',
      },
    ])
    expect(warnings({ rules: { a: 'if', b: ['else', 'if'] } })).toMatchObject([{ path: ['rules', 'b', 1], other: 'a' }])
  })

  test('in a fragment only if it is dead in every use, and then once', () => {
    const fragments = { op: '>|>=' }
    const [bare, marked, closed] = ['(?&op)', '!(?&op)', '(?&op);'].map((regex) => ({ regex }))
    expect(warnings({ fragments, rules: { bare, closed } })).toEqual([])
    expect(brief({ fragments, rules: { bare, marked } })).toEqual(['dead-alternative fragments.op'])
    expect(warnings({ rules: { line: { regex: '(?&newline)(?<=\\n)' } } })).toEqual([])
  })

  test('is shown as it was written', () => {
    expect(messages({ rules: { number: { regex: '(?&integer)|(?&integer)%' } } })[0]).toContain('2, /(?&integer)%/, is')
  })
})

describe('unreachable-mode', () => {
  test('when nothing enters it', () => {
    expect(warnings({ modes: { main: { a: 'a' }, lost: { b: 'b' } } })).toEqual([
      {
        severity: 'warning',
        code: 'unreachable-mode',
        message:
          'no input leads to this mode from "main"; enter it with "push" or "next" in a rule that can win, or remove it',
        mode: 'lost',
        path: ['modes', 'lost'],
      },
    ])
  })

  test('when only a rule that never wins, or another such mode, enters it', () => {
    const modes = {
      two: { c: 'c' },
      one: { b: { match: 'b', next: 'two' } },
      main: { a: 'a', b: { match: 'a', push: 'one' } },
    }
    expect(only('unreachable-mode', { modes, start: 'main' }).map(({ mode }) => mode)).toEqual(['two', 'one'])
  })

  test('not when it is only included', () => {
    expect(brief({ modes: { main: [{ $include: 'all' }], all: { $include: ['words'] }, words: { a: 'a' } } })).toEqual(
      [],
    )
  })
})

describe('the options of rules', () => {
  test('every change of mode enters its modes', () => {
    const modes = {
      main: { open: { match: '(', next: 'after', push: 'inner' } },
      inner: { close: { match: ')', pop: 2, push: 'other' }, digit: { match: /\d/, peek: true, push: 'number' } },
      number: { number: { match: /\d+/, pop: true } },
      other: { raw: { match: '<', until: '>' }, end: { atEnd: true, next: 'done' } },
      after: { a: 'a' },
      done: { a: 'a' },
    }
    expect(brief({ modes })).toEqual([])
  })

  test('a peek, or the opening of an until, competes as any pattern does', () => {
    const modes = {
      main: { any: /[^]/, enter: { match: 'a', peek: true, push: 'inner' }, raw: { match: '<', until: '>' } },
      inner: { a: 'a' },
    }
    expect(brief({ modes })).toEqual([
      'unreachable-rule modes.main.enter',
      'unreachable-rule modes.main.raw',
      'unreachable-mode modes.inner',
    ])
  })

  test('only the first atEnd of a mode wins', () => {
    const end = { atEnd: true }
    expect(warnings({ rules: { a: 'a', end, late: end } })).toMatchObject([
      { code: 'unreachable-rule', rule: 'late', other: 'end' },
    ])
    expect(brief({ rules: { a: /\n/, line: ['\n', end] } })).toEqual(['dead-alternative rules.line.0'])
    const modes = { main: { own: end, $include: 'shared', a: { match: 'a', push: 'shared' } }, shared: { end } }
    expect(brief({ modes })).toEqual([])
  })

  test('a long lookahead is followed to its end', () => {
    const [call, name] = [/[a-z]+(?=\s*\()/, /[a-z]+/]
    expect(brief({ rules: { call, name } })).toEqual([])
    expect(warnings({ rules: { name, call } })).toMatchObject([{ rule: 'call', other: 'name', example: 'a(' }])
  })
})

describe('peek-loop', () => {
  const onTo = (next) => ({ match: /[^]/, peek: true, next })

  test('names a text that no mode takes, once for each loop', () => {
    const spec = { modes: { a: { word: /[a-z]+/, toB: onTo('b') }, b: { number: /\d+/, toA: onTo('a') } } }
    expect(warnings(spec)).toMatchObject([{ code: 'peek-loop', path: ['modes', 'a', 'toB'], example: '!' }])
    expect(() => compile(spec).tokenize('!')).toThrow('go round for ever')
    spec.modes.b.toA.match = /[a-z]/
    expect(warnings(spec)).toEqual([])
  })

  test('follows the stack where it is known', () => {
    const leave = { match: 'ab', peek: true, pop: true }
    const codes = (modes) => warnings({ modes }).map(({ code, example }) => `${code} ${example}`)
    expect(codes({ a: { enter: { match: 'ab', peek: true, push: 'b' } }, b: { leave } })).toEqual(['peek-loop ab'])
    expect(codes({ a: { leave } })).toEqual(['peek-loop ab'])
    expect(codes({ a: { enter: { match: '(', push: 'b' }, ab: 'ab' }, b: { leave } })).toEqual([])
  })
})

describe('overlap', () => {
  test('gives a shortest input and the winner', () => {
    expect(only('overlap', { rules: { keyword: ['while', 'if'], name: /[a-z]+/ } })).toEqual([
      {
        severity: 'info',
        code: 'overlap',
        message:
          'rules "keyword" and "name" both match "if", and "keyword" wins because it comes first; if that is wrong, swap them',
        mode: 'main',
        rule: 'name',
        path: ['rules', 'name'],
        other: 'keyword',
        example: 'if',
      },
    ])
  })

  test('is reported where order decides, and not where length does', () => {
    const rules = { equal: '==', assign: '=' }
    expect(only('overlap', { rules })).toEqual([])
    expect(only('overlap', { rules, strategy: 'first' })).toMatchObject([{ other: 'equal', example: '==' }])
  })

  test('is reported once for rules that several modes include', () => {
    const modes = { a: { $include: 'words' }, words: { keyword: 'if', name: /\w+/ } }
    expect(only('overlap', { modes })).toHaveLength(1)
  })
})

describe('host-pattern', () => {
  const rules = { double: /(\w)\1/, pair: /\w\w/ }

  test('is a warning with a caret, and hides no other rule', () => {
    expect(messages({ rules })).toEqual([
      `a backreference needs the host's RegExp, so the lexer cannot stream or be saved, and may not take linear time; use a mode, "until" or "extend"
  /(\\w)\\1/
       ^`,
    ])
  })

  test('is an error under hostPatterns: false', () => {
    expect(check({ rules }, { hostPatterns: false })).toMatchObject([{ severity: 'error', code: 'host-pattern' }])
  })

  test('may enter a mode, and may itself be hidden', () => {
    const modes = { main: { word: /\w/, double: { match: /(\w)\1/, push: 'inner' } }, inner: { a: 'a' } }
    expect(warnings({ modes }).map(({ code }) => code)).toEqual(['host-pattern'])
    expect(brief({ modes, strategy: 'first' })).toContain('unreachable-rule modes.main.double')
  })
})

test('unmatched-characters lists what no token starts with', () => {
  expect(check({ rules: { text: /[^<&]+/, tag: /<\w+>/ } })).toEqual([
    {
      severity: 'info',
      code: 'unmatched-characters',
      message:
        'no rule can start with [&]; add a rule if the input may have these, or choose what happens with the "unmatched" option',
      mode: 'main',
      path: ['rules'],
      example: '&',
    },
  ])
  expect(check({ rules: { any: /[^]/ } })).toEqual([])
})

describe('large specs', () => {
  slow('5,000 keywords are analysed in full', () => {
    const words = Array.from({ length: 5000 }, (_, i) => `k${(Math.imul(i + 1, 0x9e3779b1) >>> 0).toString(36)}`)
    const rules = { keyword: { match: [...words, words[7]], ignoreCase: true }, name: /\w+/ }
    expect(brief({ rules })).toEqual(['dead-alternative rules.keyword.match.5000'])
  })

  test('a blow-up is admitted, and nothing is guessed', () => {
    const spec = { rules: { bits: /[01]*1[01]{24}|1{30}x/, late: /0{40}/ } }
    expect(messages(spec)).toEqual([
      'the pattern is too large to analyse fully, so its alternatives were not checked; smaller counts may help',
      'the mode is too large to analyse fully, so unreachable rules, overlaps and unmatched characters may have been missed; smaller counts may help',
    ])
    expect(only('unmatched-characters', spec)).toEqual([])
  })
})
