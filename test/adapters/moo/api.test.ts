import real from 'moo'
import { describe, expect, test } from 'vitest'
import moo from '../../../src/adapters/moo/index.js'

const space = { match: /\s+/, lineBreaks: true }
const show = (tokens) => Array.from(tokens, ({ type, text }) => `${type}:${text}`).join(' ')

/** Runs the same code on moo and on the adapter. */
function agree(use) {
  const expected = use(real)
  expect(JSON.stringify(use(moo))).toBe(JSON.stringify(expected))
  return expected
}

function messageOf(action) {
  try {
    action()
  } catch (error) {
    return error.message
  }
  throw new Error('Nothing was thrown')
}

describe('as in moo', () => {
  test('the exports', () => {
    agree((library) => [Object.keys(library), library.error, library.fallback, Object.isFrozen(library.error)])
  })

  test('keywords', () => {
    const seen = agree(({ compile, keywords }) => {
      const type = keywords({ flow: ['if', 'else'], self: 'this', last: 'else' })
      return show(compile({ name: { match: /\w+/, type }, space }).reset('if iffy else this constructor'))
    })
    expect(seen).toContain('name:constructor')
  })

  test.each([
    ({ compile }) => compile([{ match: 'a' }]),
    ({ compile }) => compile({ a: { match: 'a', include: 'b' } }),
    ({ compile }) => compile({ a: undefined }),
    ({ compile }) => compile({ a: [['b', 'c']] }),
    ({ compile }) => compile({ a: /a/gy }),
    ({ compile }) => compile({ a: ['$()*+,-./?[\\]^{|}\u2028\r', '\n', /[/]\//] }),
    ({ compile }) => compile({ a: { error: true }, b: { error: true } }),
    ({ compile }) => compile({ a: { fallback: true }, b: { fallback: true } }),
    ({ states }) => states({ main: { a: { fallback: true, next: 'main' } } }),
    ({ keywords }) => keywords({ a: [/a/] }),
  ])('the message for %s', (make) => {
    agree((library) => messageOf(() => make(library)))
  })

  test('flag u, and flag s having no effect', () => {
    agree(({ compile }) => [...compile({ word: /\p{L}+/u, line: /#.*/su, other: /\P{L}/u }).reset('é𝒜 #a\n😀')])
  })

  test('a fallback token ends at a rule that starts outside ASCII', () => {
    for (const match of [/\p{Lu}/u, /😀/u, /[\ud83d]./, 'é', '😀']) {
      agree(({ compile }) => show(compile({ match, text: { fallback: true } }).reset('ab éß cЖ d😀 e')))
    }
  })

  test('a String object as the buffer', () => {
    expect(agree(({ compile }) => show(compile({ a: 'a' }).reset(Object('aa'))))).toBe('a:a a:a')
  })

  test('a byte-order mark is text', () => {
    expect(agree(({ compile }) => show(compile({ a: 'a', space }).reset('\ufeffa')))).toBe('space:\ufeff a:a')
  })

  test('formatError, for each token of a long text and for a hand-made one', () => {
    agree(({ compile }) => {
      const lexer = compile({ word: /\w+/, space }).reset('\none two\n'.repeat(52))
      const messages = Array.from(lexer, (token) => lexer.formatError(token, 'Odd'))
      return [messages, lexer.formatError(undefined, 'End'), lexer.formatError({ line: 200, col: 2 }, 'Far')]
    })
  })

  test('replaced methods are called', () => {
    const log = agree(({ states }) => {
      const lexer = states({ main: { open: { match: '(', push: 'main' }, close: { match: ')', pop: 1 }, space } })
      const calls = []
      for (const name of ['next', 'reset', 'setState', 'pushState', 'popState', 'formatError']) {
        const original = lexer[name]
        lexer[name] = function (...args) {
          calls.push(name)
          return original.apply(this, args)
        }
      }
      messageOf(() => [...lexer.reset('( ) ?')])
      return calls
    })
    expect(new Set(log).size).toBe(6)
  })

  test.each([
    (lexer) => Object.create(lexer),
    (lexer) => new Proxy(lexer, {}),
    (lexer) => Object.assign(Object.create(Object.getPrototypeOf(lexer)), lexer),
    (lexer) => new (class extends lexer.constructor {})(lexer.states, lexer.state),
    (lexer) => {
      const copy = {}
      for (const key in lexer) copy[key] = lexer[key]
      return copy
    },
  ])('a wrapper keeps its own place: %s', (wrap) => {
    agree(({ compile }) => {
      const lexer = compile({ word: /\w+/, space })
      const wrapper = wrap(lexer).reset('one\ntwo three')
      lexer.reset('a b\nc')
      return Array.from({ length: 6 }, () => [wrapper.next(), lexer.next()])
    })
  })

  test('hooks see their rule, and may steer the lexer', () => {
    agree(({ states }) => {
      const value = function (text) {
        if (text === 'raw') lexer.pushState('raw')
        if (text === 'skip') lexer.index += 2
        return `${this.note} ${lexer.index} ${[...lexer.clone().reset(' ')].length}`
      }
      const lexer = states({
        main: { word: { match: /\w+/, value, note: 'mine' }, space },
        raw: { end: { match: ';', pop: 1 }, text: { fallback: true } },
      })
      return [...lexer.reset('a raw b\nc; skip d e')]
    })
  })

  test('an iterator goes on after a break and a reset', () => {
    agree(({ compile }) => {
      const lexer = compile({ letter: /\w/ }).reset('abc')
      const iterator = lexer[Symbol.iterator]()
      const [first] = iterator
      return [first, [...iterator], lexer.reset('d').has('nothing'), [...iterator]]
    })
  })

  test('nesting deeper than the core is told of', () => {
    agree(({ states }) => {
      const rules = (name) => ({
        round: { match: '(', push: 'round' },
        square: { match: '[', push: 'square' },
        [name]: { match: ')', pop: 1 },
      })
      const lexer = states({ round: rules('endsRound'), square: rules('endsSquare') })
      return show(lexer.reset('([['.repeat(3000) + ')'.repeat(9005)))
    })
  })

  test('tokens and gaps longer than a batch', () => {
    agree(({ compile }) => {
      const lexer = compile({ string: /"[^"\n]*"/, tag: /<(?=\w+>)/, word: /a+/, gap: { fallback: true } })
      const text = [9, 70_000, 33_000, 5, 140_000].map((size) => `"${'a'.repeat(size)}" ${'b\n'.repeat(size)}<a>`)
      const tokens = lexer.reset(`${text.join('')}${'<a>'.repeat(60_000)}"${'a-'.repeat(50_000)}`)
      return Array.from(tokens, ({ type, offset, line, col }) => `${type} ${offset} ${line} ${col}`)
    })
  })
})

describe('rules that were seen before', () => {
  const tableOf = (lexer) => lexer.states.start.table

  test('share a table, but not names or hooks', () => {
    const [first, second] = ['x', 'y'].map((name) => moo.compile({ [name]: { match: /\d+/, value: () => name } }))
    expect(tableOf(first)).toBe(tableOf(second))
    expect([first, second].map((lexer) => `${show(lexer.reset('1'))} ${lexer.reset('1').next()}`)).toEqual([
      'x:1 x',
      'y:1 y',
    ])
  })

  test('do not excuse faulty ones that look like them', () => {
    moo.compile({ space })
    expect(() => moo.compile({ space: /\s+/ })).toThrow('lineBreaks')
    moo.states({ start: { a: { match: 'a', pop: 1 } } })
    expect(() => moo.states({ start: { a: { match: 'a', pop: 2 } } })).toThrow('pop must be 1')
    expect(() => moo.compile({ a: { match: 'a', pop: 1 } })).toThrow('stateless')
  })

  test('are forgotten in time, unless they are in use', () => {
    const [old, used] = [moo.compile({ a: 'old' }), moo.compile({ a: 'used' })]
    for (let count = 0; count < 100; count++) {
      moo.compile({ a: `new${count}` })
      expect(tableOf(moo.compile({ a: 'used' }))).toBe(tableOf(used))
    }
    expect(tableOf(moo.compile({ a: 'old' }))).not.toBe(tableOf(old))
    expect(show(old.reset('old'))).toBe('a:old')
  })
})

describe('unlike moo', () => {
  test.each([
    [{ word: /select/i }, 'SeLeCt', 'word:SeLeCt'],
    [{ pair: /(\w)\1/, tag: /<(?<name>\w)>/, other: /(\w)\1?/ }, 'aa<b>c', 'pair:aa tag:<b> other:c'],
    [{ word: /\p{L}+/u, digit: /\d/ }, 'é1', 'word:é digit:1'],
    [{ face: /[\u{1f600}-\u{1f64f}]/u }, '😀', 'face:😀'],
    // biome-ignore lint/complexity/useRegexLiterals: the test transform does not know flag v
    [{ word: new RegExp('[\\p{L}--[a-z]]+', 'v'), rest: /./ }, 'ÉAb', 'word:ÉA rest:b'],
    [{ k: /k/iu, text: moo.fallback }, 'abK\u212a', 'text:ab k:K k:\u212a'],
    [{ k: /\u212a/iu, text: moo.fallback }, 'abK', 'text:ab k:K'],
    [{ any: /./ }, 'a😀', 'any:a any:😀'],
  ])('%o', (rules, text, expected) => {
    expect(show(moo.compile(rules).reset(text))).toBe(expected)
  })

  test('the rules are left as they were', () => {
    const states = Object.freeze({ main: { op: { match: Object.freeze(['=', '==']) } }, $all: { space } })
    for (const _ of [1, 2]) expect(show(moo.states(states).reset('== ='))).toBe('op:== space:  op:=')
  })

  test('a lexer that is moved after a fallback token forgets the match that ended it', () => {
    const lexer = moo.compile({ star: '*', text: moo.fallback })
    lexer.reset('a*').next()
    expect(show(lexer.reset('b'))).toBe('text:b')
    lexer.reset('a*bc').next()
    lexer.index = 3
    expect(show(lexer)).toBe('text:c')
    lexer.reset('a*').next()
    lexer.buffer = 'ab'
    expect(show(lexer)).toBe('text:b')
  })

  test('no rule matches at the end of the buffer', () => {
    expect(show(moo.compile({ after: /(?<=a)/, text: moo.fallback }).reset('a'))).toBe('text:a')
  })

  test('a lexer can be logged as JSON', () => {
    const lexer = moo.compile({ star: '*', text: moo.fallback })
    lexer.reset('a*').next()
    const json = JSON.stringify(lexer)
    expect(JSON.parse(json)).toMatchObject({ buffer: 'a*', index: 1, line: 1, col: 2, state: 'start' })
    expect(json.length).toBeLessThan(4000)
  })

  test('misuse is named', () => {
    expect(() => moo.states({ main: { a: 'a' } }, 'mian')).toThrow("Unknown state 'mian'; the states are main")
    expect(() => moo.compile({ a: 'a' }).reset(Buffer.from('a')).next()).toThrow('must be a string')
  })

  test('rules that make a RegExp backtrack without end', () => {
    const lexer = moo.compile({ nested: /(?:a+)+b/, a: 'a' })
    expect([...lexer.reset('a'.repeat(200_000))].length).toBe(200_000)
  })
})
