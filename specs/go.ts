// Go. Where the language puts in a semicolon at the end of a line, that line end is a `newline` token.

import type { ListedRule, Spec } from '../src/contract/spec.js'
import { ANY, include, peek, re, skip, token, unicode, words } from './rules.js'

const { raw } = String

/** For a token that can be the last of a statement. */
const LAST = { next: 'last' }

const END: ListedRule = { type: 'newline', atEnd: true }

export const go: Spec = {
  fragments: {
    digits: raw`\d[\d_]*`,
    hexes: raw`[\da-fA-F_]*`,
    hexadecimal: raw`0[xX](?&hexes)(?:\.(?&hexes))?(?:[pP][+-]?(?&digits))?`,
    decimal: raw`(?:(?&digits)(?:\.[\d_]*)?|\.(?&digits))(?:[eE][+-]?(?&digits))?`,
  },
  modes: {
    code: [
      skip('space', re`[ \t\r\n]+`),
      include('comments'),
      token('keyword', words('break continue fallthrough return'), LAST),
      token(
        'keyword',
        words(`case chan const default defer else for func go goto if import interface map package range select struct
          switch type var`),
      ),
      token('name', unicode`[\p{L}_][\p{L}\p{Nd}_]*`, LAST),
      token('number', [re`(?&hexadecimal)i?`, re`0[oObB][\d_]+i?`, re`(?&decimal)i?`], LAST),
      token('string', [re`"(?:[^"\\\n]|\\[^\n])*"`, re`\x60[^\x60]*\x60`], LAST),
      token('character', re`'(?:[^'\\\n]|\\[^\n])+'`, LAST),
      token('punctuator', words(') ] } ++ --'), LAST),
      token('punctuator', [
        re`/(?!\*)`,
        ...words('( [ { , ; . : := ... + - * % & | ^ << >> &^ && || <- ~ ! = == != < > <= >='),
        ...words('+= -= *= /= %= &= |= ^= <<= >>= &^='),
      ]),
    ],
    last: [
      skip('space', re`[ \t\r]+`),
      token('newline', '\n', { next: 'code' }),
      END,
      include('comments'),
      peek(ANY, { next: 'code' }),
    ],
    comments: [skip('comment', [re`//(?:\r*[^\r\n])*`, re`/\*[^]*?\*/`])],
  },
}
