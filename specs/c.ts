// C and C++, as the preprocessor's tokens.
//
// A backslash at the end of a line joins it to the next before any token is read. Such a splice may therefore stand
// anywhere inside a token, and `joined` allows one between each two pieces of a pattern.

import type { Spec } from '../src/contract/spec.js'
import { ANY, include, peek, re, skip, token, unicode, words } from './rules.js'

const { raw } = String

const SHARED_KEYWORDS = `alignas alignof asm auto bool break case char const constexpr continue default do double else
  enum extern false float for goto if inline int long nullptr register return short signed sizeof static static_assert
  struct switch thread_local true typedef union unsigned void volatile while`

const C_KEYWORDS = `restrict typeof typeof_unqual _Alignas _Alignof _Atomic _BitInt _Bool _Complex _Decimal128 _Decimal32
  _Decimal64 _Generic _Imaginary _Noreturn _Static_assert _Thread_local`

const CPP_KEYWORDS = `and and_eq bitand bitor catch char16_t char32_t char8_t class co_await co_return co_yield compl
  concept const_cast consteval constinit decltype delete dynamic_cast explicit export friend mutable namespace new
  noexcept not not_eq operator or or_eq private protected public reinterpret_cast requires static_cast template this
  throw try typeid typename using virtual wchar_t xor xor_eq`

const PUNCTUATORS = `[ ] ( ) { } . -> ++ -- & * + - ~ ! % << >> < > <= >= == != ^ | && || ? : :: ; ... = *= /= %= += -=
  <<= >>= &= ^= |= , # ## :> <% %> %: %:%:`

/** The suffixes of strings that the standard library has. Any other word after a string is a macro, as PRId64 is. */
const LIBRARY_SUFFIXES = 'sv?|h|min|[mun]s|i[lf]?|d|y'

const joined = (...pieces: string[]): string => pieces.join('(?&splices)')

/** A pattern for each text of several characters, for when it has a splice inside. */
function spliced(texts: readonly string[]): { regex: string }[] {
  const escaped = (char: string): string => char.replace(/[.+*^|]/, '\\$&')
  return texts.map((text) => ({ regex: joined(...Array.from(text, escaped)) }))
}

function dialect(isCpp: boolean): Spec {
  const punctuators = words(`${PUNCTUATORS} ${isCpp ? '.* ->* <=>' : ''}`)
  const suffix = isCpp ? '(?&suffix)?' : ''
  const stringSuffix = isCpp ? `(?:(?&suffix)|(?:${LIBRARY_SUFFIXES})(?!(?&nameChar)))?` : ''
  return {
    fragments: {
      splice: raw`\\[ \t]*(?&newline)`,
      splices: '(?&splice)*',
      universal: raw`\\u(?&hex){4}|\\U(?&hex){8}`,
      nameChar: raw`[\p{XID_Continue}$]`,
      nameRest: '(?:(?&splices)(?:(?&nameChar)|(?&universal)))*',
      name: raw`(?:[\p{XID_Start}_$]|(?&universal))(?&nameRest)`,
      ...(isCpp && { suffix: raw`(?&splices)(?![a-zA-Z$])[\p{XID_Start}_](?&nameRest)` }),
      numberPart: raw`${joined('[eEpP]', '[+-]')}|${joined("'", raw`\w`)}|[\p{XID_Continue}.]|(?&universal)`,
      // In quotes and line comments, a backslash that starts no splice.
      backslash: raw`\\(?![ \t]{0,8}[\r\n])`,
      escape: raw`(?&splice)|${joined('(?&backslash)', raw`(?:[^\\\r\n]|(?&backslash))`)}`,
      prefix: '(?:(?:u8|[uUL])(?&splices))?',
      stringBody: raw`(?:[^"\\\r\n]|(?&escape))*`,
      characterBody: raw`(?:[^'\\\r\n]|(?&escape))`,
    },
    start: 'line',
    modes: {
      code: [
        skip('space', re`[ \t\v\f]*[\r\n](?&space)*`, { next: 'line' }),
        include('blank'),
        token('keyword', words(`${SHARED_KEYWORDS} ${isCpp ? CPP_KEYWORDS : C_KEYWORDS}`)),
        token('name', unicode`(?&name)`),
        token('number', unicode`(?:\.(?&splices))?\d(?:(?&splices)(?&numberPart))*`),
        token('string', [
          unicode`(?&prefix)"(?&stringBody)"${stringSuffix}`,
          unicode`(?&prefix)R"\([^]*?\)"${stringSuffix}`,
        ]),
        token('string', re`(?&prefix)R"([!-'*-[\]-~]{0,16})\(`, { until: ')$1"' }),
        token('character', unicode`(?&prefix)'(?&characterBody)+'${suffix}`),
        token('punctuator', [
          ...punctuators.filter(({ length }) => length === 1),
          ...spliced(punctuators.filter(({ length }) => length > 1)),
          re`/(?!\*)`,
          // In C++, `a<::b>` has no digraph.
          isCpp ? re`<:(?!:[^:>])` : '<:',
        ]),
        // Prose may stand after #error and in #if 0, so neither a lone quote nor a foreign character is an error.
        token('stray', [
          re`(?&prefix)(?:"(?&stringBody)|'(?&characterBody)*)(?:\\(?&splices))?`,
          re`(?&prefix)'(?&splices)'`,
          re`[^/]`,
        ]),
      ],
      line: [
        skip('space', re`(?&space)+`),
        include('blank'),
        token('punctuator', [re`#(?!#)`, re`%:(?!%:)`], { next: 'directive' }),
        peek(ANY, { next: 'code' }),
      ],
      directive: [
        include('blank'),
        peek(re`(?&prefix)R?["']`, { next: 'code' }),
        token('directive', unicode`(?&name)`, { next: 'code' }),
        peek(ANY, { next: 'code' }),
      ],
      blank: [
        skip('space', [re`[ \t\v\f]+`, re`(?&splice)`]),
        skip('comment', [
          re`${joined('/', '/')}(?:[^\\\r\n]|(?&splice)|\\)*`,
          re`${joined('/', raw`\*`)}[^]*?${joined(raw`\*`, '/')}`,
        ]),
      ],
    },
  }
}

export const c = dialect(false)
export const cpp = dialect(true)
