// Rust, as a procedural macro sees it: each sign is a token of its own, so `>>` closes two lists or shifts.

import type { ListedRule, Spec } from '../src/contract/spec.js'
import { re, skip, token, unicode, words } from './rules.js'

const { raw } = String

const KEYWORDS = `Self abstract as async await become box break const continue crate do dyn else enum extern false final fn
  for if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try
  type typeof unsafe unsized use virtual where while yield`

/** A raw string with no more hashes than this is matched in the table. */
const USUAL_HASHES = 3

const rawStrings = Array.from({ length: USUAL_HASHES + 1 }, (_, count) => '#'.repeat(count)).map(
  (hashes) => unicode`[bc]?r${hashes}"[^]*?"${hashes}(?&name)?`,
)

/** The stack counts the depth of a comment, and `more` joins its pieces. */
const IN_COMMENT: ListedRule[] = [
  token('comment', '/*', { more: true, push: 'innerComment' }),
  token('comment', [re`[^*/]+`, '*', '/'], { more: true }),
]

export const rust: Spec = {
  fragments: {
    nameStart: raw`[\p{XID_Start}_]`,
    name: raw`(?&nameStart)\p{XID_Continue}*`,
    digits: raw`\d[\d_]*`,
    exponent: raw`[eE][+-]?_*(?&digits)`,
    escape: raw`\\(?:x(?&hex){2}|u\{[\da-fA-F_]+\}|[^xu])`,
  },
  modes: {
    code: [
      skip('space', unicode`\p{Pattern_White_Space}+`),
      skip('comment', [re`//(?:\r*[^\r\n])*`, re`^#![ \t]*[^\s[][^\r\n]*`]),
      token('comment', '/*', { more: true, push: 'comment' }),
      token('keyword', words(KEYWORDS)),
      token('name', unicode`(?:r#)?(?&name)`),
      token('lifetime', unicode`'(?:r#)?(?&name)`),
      token('number', [
        // The letters of a hexadecimal number pass as its suffix.
        unicode`(?&digits)(?:\.(?&digits))?(?&exponent)?(?&name)?`,
        // In `1..2` and `1.max(2)` the dot is not the number's.
        unicode`(?&digits)\.(?!\.|(?&nameStart))`,
      ]),
      token('string', [unicode`[bc]?"(?:[^"\\]|\\[^])*"(?&name)?`, ...rawStrings]),
      token('string', re`[bc]?r(#*)"`, { until: '"$1' }),
      token('character', unicode`b?'(?:[^'\\\r\n]|(?&escape))'(?&name)?`),
      token('punctuator', [...'()[]{}~!@#$%^&*-=+|;:,<.>/?']),
    ],
    comment: [skip('comment', '*/', { pop: true }), ...IN_COMMENT],
    innerComment: [token('comment', '*/', { more: true, pop: true }), ...IN_COMMENT],
  },
}
