// The modes inside an element of JSX or TSX. Each open element has an entry on the stack.

import { type Dialect, looking, punctuator } from './javascript-words.js'
import { include, type Modes, re, token, unicode } from './rules.js'

export const JSX_FRAGMENTS = { jsxName: '(?&nameStart)(?:(?&nameChar)|-)*' }

export function jsxModes({ hasTypes }: Dialect): Modes {
  const name = unicode`(?&jsxName)`
  const expression = punctuator('{', { push: 'operand' })
  const slash = punctuator(re`/(?!\*)`, { next: 'closingTag' })
  const element = token('jsxTagStart', '<', { next: 'tag', push: 'tag' })
  // In TSX, a `<` that follows no `=` starts type arguments.
  const values = hasTypes
    ? [punctuator('=', { next: 'tagValue' }), punctuator('<', { next: 'tagAngle', push: 'type' })]
    : [punctuator('='), element]
  return {
    tag: [
      include('blank'),
      token('jsxName', name),
      punctuator(['.', ':']),
      token('string', [re`"[^"]*"`, re`'[^']*'`]),
      expression,
      ...values,
      slash,
      token('jsxTagEnd', '>', { next: 'children' }),
    ],
    ...(hasTypes && {
      tagValue: looking([element], 'tag'),
      tagAngle: looking([punctuator('>', { next: 'tag' })], 'tag'),
    }),
    children: [token('jsxText', re`[^<{]+`), expression, token('jsxTagStart', '<', { next: 'childTag' })],
    childTag: [
      include('blank'),
      token('jsxName', name, { next: 'children', push: 'tag' }),
      token('jsxTagEnd', '>', { next: 'children', push: 'children' }),
      slash,
    ],
    closingTag: [
      include('blank'),
      token('jsxName', name),
      punctuator(['.', ':']),
      token('jsxTagEnd', '>', { pop: true }),
    ],
  }
}
