// The modes inside an element of JSX or TSX. Each open element has an entry on the stack.
//
// In TSX, what cannot stand in a tag or in text is read as code. So the core's fast walk soon mends a wrong guess of the
// mode, and a tag that is still being typed spoils less.

import { type Dialect, looking, punctuator } from './javascript-words.js'
import { include, type Modes, peek, re, token, unicode } from './rules.js'

export const JSX_FRAGMENTS = { jsxName: '(?&nameStart)(?:(?&nameChar)|-)*' }

export function jsxModes({ hasTypes }: Dialect): Modes {
  const name = unicode`(?&jsxName)`
  const string = token('string', [re`"[^"]*"`, re`'[^']*'`], { next: 'tag' })
  const element = token('jsxTagStart', '<', { next: 'tag', push: 'tag' })
  const expression = punctuator('{', { push: 'operand' })
  const slash = punctuator(re`/(?!\*)`, { next: 'closingTag' })
  const tag = [
    token('jsxName', name),
    punctuator(['.', ':']),
    expression,
    slash,
    token('jsxTagEnd', '>', { next: 'children' }),
  ]
  const children = [expression, token('jsxTagStart', '<', { next: 'childTag' })]
  const own: Modes = hasTypes
    ? {
        // A `<` that follows no `=` starts type arguments.
        tag: looking(
          [...tag, punctuator('=', { next: 'tagValue' }), punctuator('<', { next: 'tagAngle', push: 'type' })],
          'operator',
        ),
        tagValue: looking([string, element], 'tag'),
        tagAngle: looking([punctuator('>', { next: 'tag' })], 'tag'),
        children: [token('jsxText', re`[^<{}]+`), ...children, peek('}', { next: 'operator' })],
      }
    : {
        tag: [include('blank'), ...tag, punctuator('='), string, element],
        children: [token('jsxText', re`[^<{]+`), ...children],
      }
  return {
    ...own,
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
