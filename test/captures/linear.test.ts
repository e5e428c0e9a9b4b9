// Finding groups takes time in proportion to the text. The sizes fit the shared instance, whose steps are counted.

import { expect, test } from 'vitest'
import { expectLinear } from '../support/steps.js'

const { compile } = await import('../../src/index.js')

test.each([
  ['nested repeats', /(?<a>x+)+y|(?<b>x+)/, 'x'],
  ['repeats in a row', /(?<a>é*)é*é*y|(?<b>é+)/, 'é'],
  ['ways that are alike', /(?<a>x|x)*y|(?<b>x+)/, 'x'],
  ['a lookahead at each character', /(?<a>(?:x(?=x*;))+)y|(?<b>x+)/, 'x'],
  ['a lookahead that fails for each token', /(?<a>x)(?=x*y)|(?<b>x)/, 'x'],
  ['a lookahead that holds for each token', /(?<b>x)(?=(?:x|é)*;)|(?<a>x)/, 'x'],
])('%s', async (_, t, unit) => {
  const lexer = compile({ rules: { t, end: ';' } }, { engine: 'dense' })
  await expectLinear((size) => {
    const tokens = lexer.tokenize(`${unit.repeat(size)};`)
    expect([tokens.column('b').end(tokens.length - 2), tokens.column('a').has(0)]).toEqual([size, false])
    for (let i = 0; i < tokens.length; i += 16) tokens.groups(i)
  }, 3000)
})
