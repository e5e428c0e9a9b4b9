// Java.
//
// A Unicode escape is read before any token is, so `\u000a` ends a comment and `'\u005c''` is a quote. The patterns of
// comments and literals therefore take each of their marks in both forms.

import type { Spec } from '../src/contract/spec.js'
import { re, skip, token, unicode, words } from './rules.js'

const { raw } = String

/** What a Unicode escape starts with. The bound keeps a lookahead for one short. */
const U = raw`\\u{1,8}`

const KEYWORDS = `_ abstract assert boolean break byte case catch char class const continue default do double else enum
  extends false final finally float for goto if implements import instanceof int interface long native new null package
  private protected public return short static strictfp super switch synchronized this throw throws transient true try
  void volatile while`

/** A character that a literal takes as it is: neither of those in the class, nor the escape of one that `codes` has. */
const plain = (others: string, codes: string): string => raw`[^\\${others}]|\\u+(?!00(?:5[cC]|${codes}))(?&hex){4}`

export const java: Spec = {
  fragments: {
    unicodeEscape: raw`\\u+(?&hex){4}`,
    letter: raw`[\p{L}\p{Nl}\p{Sc}\p{Pc}]`,
    // The last are those that Java ignores in a name.
    nameChar: raw`(?&letter)|[\p{Nd}\p{Mn}\p{Mc}\p{Cf}\0-\x08\x0e-\x1b\x7f-\x9f]`,
    escapedLetter: raw`\\u+(?:00(?:24|5[fF]|[46][1-9a-fA-F]|[57][\daA]|[a-fA-F](?&hex))|(?!00)(?&hex){4})`,
    digits: raw`\d(?:_*\d)*`,
    hexes: '(?&hex)(?:_*(?&hex))*',
    exponent: '[+-]?(?&digits)',
    doubleQuote: raw`"|\\u+0022`,
    quote: raw`'|\\u+0027`,
    slash: raw`/|\\u+002[fF]`,
    star: raw`\*|\\u+002[aA]`,
    escape: raw`\\(?:[^u\r\n])|\\u+005[cC](?:[^\r\n\\]|(?&unicodeEscape)|\\(?!u))`,
    // The second backslash of a pair starts no escape.
    commentChar: raw`[^\\]|\\\\|\\(?!\\)`,
  },
  rules: [
    skip('space', [re`[ \t\f\r\n]+`, re`\\u+00(?:20|0[9aAcCdD])`, re`\x1a$`]),
    skip('comment', [
      re`(?&slash)(?&slash)(?:[^\\\r\n]|\\\\|(?!${U}000[aAdD])\\)*`,
      re`(?&slash)(?&star)(?&commentChar)*?(?&star)(?&slash)`,
    ]),
    token('keyword', words(KEYWORDS)),
    token('name', unicode`(?:(?&letter)|(?&escapedLetter))(?:(?&nameChar)|(?&escapedLetter)|\\u+003\d)*`),
    token('number', [
      re`(?:0[xX](?&hexes)|0[bB](?&digits)|(?&digits))[lL]?`,
      re`(?:(?&digits)(?:\.(?&digits)?)?|\.(?&digits))(?:[eE](?&exponent))?[fFdD]?`,
      re`0[xX](?:(?&hexes)(?:\.(?&hexes)?)?|\.(?&hexes))[pP](?&exponent)[fFdD]?`,
    ]),
    token('string', [
      re`(?&doubleQuote)(?:${plain(raw`"\r\n`, '22|0[aAdD]')}|(?&escape))*(?&doubleQuote)`,
      re`(?&doubleQuote){3}[ \t\f]*[\r\n](?:${plain('', '5[cC]')}|(?&escape)|\\[\r\n])*?(?&doubleQuote){3}`,
    ]),
    token('character', re`(?&quote)(?:${plain(raw`'\r\n`, '27|0[aAdD]')}|(?&escape))+(?&quote)`),
    token('punctuator', [
      re`/(?!\*)`,
      ...words('( ) { } [ ] ; , . ... @ :: = > < ! ~ ? : -> == >= <= != && || ++ -- + - * & | ^ % << >> >>>'),
      ...words('+= -= *= /= &= |= ^= %= <<= >>= >>>='),
    ]),
  ],
}
