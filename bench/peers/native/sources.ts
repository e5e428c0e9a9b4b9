// The re2c and flex programs for a grammar. Each defines the `scan` that driver.c declares.

import type { Action } from '../action.js'
import type { Grammar, GrammarRule } from '../grammar.js'
import { Unsupported } from '../pattern.js'
import { bytePatterns } from './byte-pattern.js'
import { withoutLazyTail } from './lazy-tail.js'

interface NativeRule {
  pattern: string
  action: Action
}

/** Both tools count trailing context in a match's length. Such rules go last, so a tie goes to a truly longer match. */
function nativeRules(rules: GrammarRule[]): NativeRule[] {
  const plain: NativeRule[] = []
  const trailed: NativeRule[] = []
  for (const { action, patterns } of rules) {
    const parts = patterns.flatMap(({ node }) => bytePatterns(withoutLazyTail(node)))
    const heads = parts.filter((part) => !part.trailing).map((part) => part.head)
    if (heads.length > 0) plain.push({ pattern: heads.join('|'), action })
    for (const { head, trailing } of parts) if (trailing) trailed.push({ pattern: `(${head})/${trailing}`, action })
  }
  return [...plain, ...trailed]
}

function nativeModes(grammar: Grammar): NativeRule[][] {
  if (grammar.strategy === 'first') throw new Unsupported("it takes the longest match, and the strategy is 'first'")
  return grammar.modes.map(nativeRules)
}

/** How a tool spells the ends of its match, gives the match back, and runs it on through a closing text. */
interface Dialect {
  start: string
  end: string
  unread: string
  runOn(until: string[]): string
}

function closingCall(until: string[], match: string, length: string): string {
  const literal = (text: string): string =>
    `"${[...Buffer.from(text)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')}"`
  return `past_closer(${match}, ${length}, (const char *[]){ ${until.map(literal).join(', ')}, NULL })`
}

/** C statements. */
interface Reporter {
  match(action: Action): string
  unmatched: string
  end(mode: number): string
}

/** The C for what becomes of a match's text. Only a grammar with `more` pays for `front`, where its token starts. */
function reporter({ modes, errorKind, endKinds }: Grammar, { start, end, unread, runOn }: Dialect): Reporter {
  const hasMore = modes.flat().some(({ action }) => action.more)
  const span = `${hasMore ? 'front' : start}, ${end}`
  const done = hasMore ? `front = ${end}; ` : ''
  return {
    match({ kind, skip, more, peek, until }: Action): string {
      if (peek) return `${unread}; `
      const closing = until ? `${runOn(until)}; ` : ''
      return closing + (more ? '' : (skip ? '' : `EMIT(${kind}, ${span}); `) + done)
    },
    unmatched: `UNMATCHED(${errorKind}, ${span}); ${done}`,
    end: (mode: number): string =>
      `${endKinds[mode] === null ? '' : `EMIT(${endKinds[mode]}, ${start}, ${start}); `}return count;`,
  }
}

/** A block for each mode, joined by `goto`, so that only a `pop` looks at a variable to find its mode. */
export function re2cSource(grammar: Grammar): string {
  const report = reporter(grammar, {
    start: 'token - input',
    end: 'YYCURSOR - input',
    unread: 'YYCURSOR = token',
    runOn: (until) => `YYCURSOR = ${closingCall(until, 'token', 'YYCURSOR - token')}`,
  })
  const move = ({ pop = 0, next, push }: Action, mode: number): string => {
    if (pop === 0 && push === undefined) return `goto mode${next ?? mode};`
    const popped = pop === 0 ? '' : `mode = ${mode}; ${'if (depth) mode = stack[--depth]; '.repeat(pop)}`
    if (push !== undefined) return `${popped}stack[depth++] = ${next ?? (pop ? 'mode' : mode)}; goto mode${push};`
    return `${popped}goto ${next === undefined ? 'dispatch' : `mode${next}`};`
  }
  const block = (rules: NativeRule[], mode: number): string => `mode${mode}:
  token = YYCURSOR;
  /*!re2c
    re2c:define:YYCTYPE = uint8_t;
    re2c:yyfill:enable = 0;
    re2c:sentinel = 0;
${rules.map(({ pattern, action }) => `    ${pattern} { ${report.match(action)}${move(action, mode)} }`).join('\n')}
    [\\x00] { ${report.end(mode)} }
    * { ${report.unmatched}goto mode${mode}; }
  */`
  return `#include "driver.c"

static size_t scan(uint8_t *input, size_t length) {
  const uint8_t *YYCURSOR = input, *YYMARKER, *YYCTXMARKER, *token;
  size_t count = 0, depth = 0, front = 0;
  int mode = ${grammar.start};
dispatch:
  switch (mode) {
${grammar.modes.map((_, mode) => `    case ${mode}: goto mode${mode};`).join('\n')}
  }
${nativeModes(grammar).map(block).join('\n')}
}
`
}

/** One call of `yylex` scans the whole buffer in place: no action returns and nothing is copied. */
export function flexSource(grammar: Grammar): string {
  const start = '(uint8_t *)yytext - input'
  const report = reporter(grammar, {
    start,
    end: `${start} + yyleng`,
    unread: 'yyless(0)',
    runOn: (until) =>
      `*yy_cp = yy_hold_char; yy_cp = (char *)${closingCall(until, '(uint8_t *)yytext', 'yyleng')}; YY_DO_BEFORE_ACTION`,
  })
  const move = ({ pop = 0, next, push }: Action): string =>
    'if (depth) BEGIN(stack[--depth]); '.repeat(pop) +
    (next === undefined ? '' : `BEGIN(M${next}); `) +
    (push === undefined ? '' : `stack[depth++] = YY_START; BEGIN(M${push}); `)
  const lines = nativeModes(grammar).flatMap((rules, mode) => [
    ...rules.map(({ pattern, action }) => `<M${mode}>${pattern} { ${report.match(action)}${move(action)}}`),
    `<M${mode}>[\\x00] { ${report.end(mode)} }`,
  ])
  return `%option 8bit batch never-interactive noyywrap nounput noinput nodefault
%x ${grammar.modes.map((_, mode) => `M${mode}`).join(' ')}
%{
#include "driver.c"
#define YY_DECL static size_t lex(const uint8_t *input)
%}
%%
  size_t count = 0, depth = 0, front = 0;
  BEGIN(M${grammar.start});
${lines.join('\n')}
<*>[\\x01-\\xff] { ${report.unmatched}}
%%
static size_t scan(uint8_t *input, size_t length) {
  YY_BUFFER_STATE buffer = yy_scan_buffer((char *)input, length + PADDING);
  size_t count = lex(input);
  yy_delete_buffer(buffer);
  return count;
}
`
}
