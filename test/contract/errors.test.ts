// Bad specs, bad input and the stated limits.

import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { check, compile, LexError, SpecError } from '../../src/index.js'
import { pour, thrownBy, utf8 } from '../support/helpers.js'

function refusal(spec, options?) {
  const error = thrownBy(() => compile(spec, options))
  expect(error).toBeInstanceOf(SpecError)
  return error
}

/** The character that the first caret of a message points at. */
function underCaret(message) {
  const lines = message.split('\n')
  const at = lines.findIndex((line) => /^[\s|]*\^+$/.test(line))
  return lines[at - 1]?.[lines[at].indexOf('^')]
}

describe('LexError', () => {
  const lexer = compile({ modes: { main: { name: /\p{L}+/u, space: /\s/, open: { match: '<', more: true } } } })

  test('says what, where and in which mode', () => {
    const error = thrownBy(() => lexer.tokenize('one\r\ntwo é?x\nthree'))
    expect(error).toBeInstanceOf(LexError)
    expect(error).toBeInstanceOf(Error)
    expect(error).toMatchObject({ name: 'LexError', code: 'unmatched', offset: 10, line: 2, col: 6, mode: 'main' })
    expect(error.message).toMatchInlineSnapshot(`
      "No rule matches "?" at line 2, column 6, in mode "main":
        two é?x
             ^"
    `)
  })

  test('has the same message from bytes, a cursor and a stream', () => {
    const input = 'one\ntwo é?x\n'
    const { message } = thrownBy(() => lexer.tokenize(input))
    const calls = [() => lexer.tokenize(utf8(input)), () => [...lexer.cursor(input)], () => lexer.stream().write(input)]
    expect(calls.map((call) => thrownBy(call).message)).toEqual([message, message, message])
  })

  test.each([
    ['at the start of a long line', `?${'a'.repeat(100_000)}`],
    ['in the middle of a long line', `${'é '.repeat(100_000)}?${'a'.repeat(100_000)}`],
    ['at the end of a long line', `${'a'.repeat(100_000)}?`],
    ['after tabs', '\ta\t?'],
    ['after a mark', '\ufeffab?'],
  ])('puts the caret under the character %s', (_, input) => {
    for (const call of [() => lexer.tokenize(input), () => pour(lexer.stream(), utf8(input), 999)]) {
      const { message } = thrownBy(call)
      expect(underCaret(message)).toBe('?')
      expect(message.length).toBeLessThan(500)
    }
  })

  test('prints no control character from the input', () => {
    const { message } = thrownBy(() => lexer.tokenize('a\x1b[2J\x07\x9b'))
    expect([...message].filter((character) => /\p{Cc}/u.test(character) && character !== '\n')).toEqual([])
  })

  test('for an input that ends inside a token, points at its start', () => {
    expect(thrownBy(() => lexer.tokenize('a <<')).message).toMatchInlineSnapshot(`
      "The input ends inside the token that starts at line 1, column 3, in mode "main":
        a <<
          ^"
    `)
  })

  test('for UTF-16 bytes, says so whatever unmatched is', () => {
    const error = thrownBy(() => lexer.tokenize(Buffer.from('\ufeffab', 'utf16le'), { unmatched: 'skip' }))
    expect(error.code).toBe('utf-16')
    expect(error.message).toMatchInlineSnapshot(
      `"The bytes start with a UTF-16 byte-order mark (decode them with TextDecoder('utf-16le' or 'utf-16be') first) at line 1, column 1, in mode "main""`,
    )
  })
})

describe('SpecError', () => {
  test('lists every fault, with its mode, its rule and a caret', () => {
    const spec = {
      modes: {
        main: { range: { regex: 'a[z-a]' }, digits: /\d*/, open: { match: '"', push: 'strnig' } },
        string: { gap: { match: ' ', skpi: true }, name: { regex: 'x(?&nmae)' } },
      },
      fragments: { name: '[a-z]+' },
    }
    const error = refusal(spec)
    expect(error.name).toBe('SpecError')
    expect(error.diagnostics.map(({ severity, mode, rule }) => `${severity} ${mode} ${rule}`).sort()).toEqual([
      'error main digits',
      'error main open',
      'error main range',
      'error string gap',
      'error string name',
    ])
    expect(check(spec).filter(({ severity }) => severity === 'error')).toEqual(error.diagnostics)
    expect(error.message).toMatchInlineSnapshot(`
      "mode "main", rule "range": range out of order in character class
        /a[z-a]/
              ^
      mode "main", rule "digits": the pattern can match the empty string; make it take a character
        /\\d*/
         ^
      mode "main", rule "open": unknown mode "strnig"; did you mean "string"?
      mode "string", rule "gap": unknown key "skpi"; did you mean "skip"?
      mode "string", rule "name": unknown fragment "nmae"; did you mean "name"?
        /x(?&nmae)/
          ^"
    `)
  })

  const rule = (a) => ({ rules: { a } })

  test.each([
    ['no spec', undefined, /spec/i],
    ['null', null, /spec/i],
    ['an array', [], /spec/i],
    ['neither rules nor modes', {}, /rules/],
    ['rules beside modes that are no rules', { rules: 1, modes: { m: { a: 'a' } } }, /rules must be/],
    ['no rules', { rules: {} }, /rule/],
    ['no modes', { modes: {} }, /mode/],
    ['a misspelt key', { ...rule('a'), stratgy: 'first' }, /strategy/],
    ['an unknown strategy', { ...rule('a'), strategy: 'shortest' }, /longest/],
    ['an unknown start', { modes: { main: { a: 'a' } }, start: 'mian' }, /mian/],
    ['a reserved rule name', { rules: { $error: 'a' } }, /\$error/],
    ['a reserved name in a list', { rules: [{ type: '$x', match: 'a' }] }, /\$x/],
    ['a reserved mode name', { modes: { $m: { a: 'a' } } }, /\$m/],
    ['a listed rule with no type', { rules: [{ match: 'a' }] }, /type/],
    ['a number for a pattern', rule(1), /pattern/],
    ['null for a pattern', rule(null), /pattern/],
    ['no patterns', rule([]), /pattern/],
    ['no match', rule({ skip: true }), /match/],
    ['options beside regex', rule({ regex: 'a', skip: true }), /skip/],
    ['a string for a boolean', rule({ match: 'a', skip: 'false' }), /skip/],
    ['a string for a hook', rule({ match: 'a', value: 'Number' }), /value/],
    ['skip and more', rule({ match: 'a', skip: true, more: true }), /more/],
    ['an unknown flag', rule({ regex: 'a', flags: 'x' }), /flag/],
    ['u with v', rule({ regex: 'a', flags: 'uv' }), /flag/],
    ['an unknown property', rule({ regex: '\\p{Lettr}', flags: 'u' }), /propert/],
    ['a lazy repeat under posix', { ...rule(/a+?/), strategy: 'posix' }, /lazy/],
    ['an unknown include', { modes: { m: { a: 'a', $include: 'other' } } }, /other/],
    ['a fragment that uses itself', { ...rule({ regex: '(?&x)' }), fragments: { x: '(?&y)', y: 'a(?&x)' } }, /\bx\b/],
    ['a fragment that closes its group', { ...rule({ regex: '(?&x)' }), fragments: { x: 'a)(b' } }, /\bx\b/],
  ])('refuses %s', (_, spec, words) => {
    expect(refusal(spec).message).toMatch(words)
    expect(check(spec).some(({ severity }) => severity === 'error')).toBe(true)
  })

  test('allows $schema, and options that are false or undefined', () => {
    const a = { match: 'a', skip: false, pop: false, next: 'm', push: undefined, value: undefined }
    expect(compile({ $schema: 'schema.json', modes: { m: { a } } }).tokenize('a').length).toBe(1)
  })

  test('(?&name) is plain text in a literal, in a class and after a backslash', () => {
    const rules = { literal: '(?&x)', set: { regex: '<[(?&x)]+' }, escaped: { regex: '>\\(?&x' } }
    expect(compile({ fragments: { x: 'y' }, rules }).tokenize('(?&x)<?&x>&x').length).toBe(3)
  })

  test.each([
    ['its own flags', { x: /k/i }, '(?&x)', 'K'],
    ['u, under a pattern without it', { x: /\p{L}/u }, '(?&x)', 'é'],
    ['a numbered backreference', { x: /(b)\1/ }, '(a)(?&x)', 'abb'],
    ['a group, before a numbered backreference', { x: /(b)/ }, '(?&x)(a)\\1', 'baa'],
  ])('a fragment with %s keeps its meaning or is refused', (_, fragments, regex, input) => {
    const spec = { fragments, rules: { a: { regex } } }
    const refused = check(spec).some(({ severity }) => severity === 'error')
    expect(refused || compile(spec).tokenize(input).text(0) === input).toBe(true)
  })
})

describe('limits', () => {
  const nested = (depth) => ({ rules: { deep: { regex: `${'(?:a'.repeat(depth)}${')?'.repeat(depth - 1)})` } } })

  test('pattern nesting', () => {
    expect(compile(nested(100)).tokenize('a'.repeat(100)).length).toBe(1)
    expect(refusal(nested(50_000)).diagnostics).toMatchObject([
      { rule: 'deep', message: expect.stringMatching(/nest/) },
    ])
    const classes = { rules: { deep: { regex: `${'['.repeat(50_000)}a${']'.repeat(50_000)}`, flags: 'v' } } }
    expect(refusal(classes).message).toMatch(/nest/)
  })

  test('long flat patterns are not nested', () => {
    const words = Array.from({ length: 20_000 }, (_, i) => `w${i};`)
    const lexer = compile({ rules: { any: { regex: words.join('|') }, long: 'x'.repeat(20_000), many: /y{1,5000}/ } })
    expect(lexer.tokenize(`w19999;${'x'.repeat(20_000)}${'y'.repeat(5001)}`).length).toBe(4)
  })

  test.each([/((a{1000}){1000}){1000}/, /a{99999999999999999999}/, /a{1,4000000000}/])('automaton size: %s', (huge) => {
    for (const engine of ['auto', 'lazy'])
      expect(refusal({ rules: { a: 'a', huge } }, { engine }).diagnostics).toMatchObject([{ rule: 'huge' }])
  })

  test('a huge repeat of nothing is compiled or refused, not unrolled', () => {
    const spec = { rules: { a: /a(?:(?:(?:){99999}){99999}){99999}/ } }
    expect(check(spec).some(({ severity }) => severity === 'error') || compile(spec).tokenize('a').length === 1).toBe(
      true,
    )
  })

  test.each([
    ['doubles', 40, (i) => `(?&f${i + 1})(?&f${i + 1})`],
    ['is a long chain', 20_000, (i) => `(?&f${i + 1})`],
  ])('fragment expansion that %s', (_, length, body) => {
    const fragments = Object.fromEntries(Array.from({ length }, (_, i) => [`f${i}`, i === length - 1 ? 'a' : body(i)]))
    expect(refusal({ fragments, rules: { a: { regex: '(?&f0)' } } }).message).toMatch(/fragment/i)
  })

  test('includes that double, or go round, do not run away', () => {
    const modes = Array.from({ length: 40 }, (_, i) => [
      `m${i}`,
      { a: 'a', $include: Array(2).fill(`m${(i + 1) % 40}`) },
    ])
    const spec = { modes: Object.fromEntries(modes) }
    expect(check(spec).some(({ severity }) => severity === 'error') || compile(spec).tokenize('a').length === 1).toBe(
      true,
    )
  })

  test('mode-stack depth', () => {
    const lexer = compile({ modes: { m: { open: { match: '(', push: 'm', skip: true } } } })
    expect(lexer.tokenize('('.repeat(10_000)).length).toBe(0)
    const error = thrownBy(() => lexer.tokenize(new Uint8Array(2e7).fill(40)))
    expect(error).toMatchObject({ name: 'LexError', code: 'limit', message: expect.stringMatching(/stack|deep/) })
  })
})

describe('an engine that cannot run the core', () => {
  const library = JSON.stringify(new URL('../../src/index.ts', import.meta.url).href)
  const messageAfter = (sabotage) => {
    const script = `const { compile } = await import(${library}); ${sabotage}
      try { compile({ rules: { a: 'a' } }).tokenize('a') } catch (error) { console.log(error.message) }`
    return execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
      encoding: 'utf8',
    })
  }
  const refuse = (words) => `WebAssembly.Module = function () { throw new WebAssembly.CompileError('${words}') }`

  test.each([
    ['has no WebAssembly', 'delete globalThis.WebAssembly', /WebAssembly.*jitless/s],
    ['has no SIMD', `WebAssembly.validate = () => false; ${refuse('invalid opcode 0xfd')}`, /SIMD/],
    ['forbids it', refuse('Wasm code generation disallowed by embedder'), /wasm-unsafe-eval/],
  ])('%s', (_, sabotage, words) => {
    expect(messageAfter(sabotage)).toMatch(words)
  })
})

test('a key that is like no known one gets the list of keys', () => {
  expect(() => compile({ rules: { a: { match: 'a', lineBreaks: true } } })).toThrow('the keys here are match, skip')
})
