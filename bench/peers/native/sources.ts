// The re2c and flex programs for a grammar. Each defines the `scan` that driver.c declares.

import type { Action, Grammar, GrammarRule } from '../grammar.js'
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

/** A block for each mode, joined by `goto`, so that only a `pop` looks at a variable to find its mode. */
export function re2cSource(grammar: Grammar): string {
  const code = ({ kind, skip, push, next, pop }: Action, mode: number): string => {
    const emit = skip ? '' : `EMIT(${kind}, token - input, YYCURSOR - input); `
    if (push !== undefined) return `${emit}stack[depth++] = ${mode}; goto mode${push};`
    return `${emit}${pop ? 'if (depth) goto pop; ' : ''}goto mode${next ?? mode};`
  }
  const block = (rules: NativeRule[], mode: number): string => `mode${mode}:
  token = YYCURSOR;
  /*!re2c
    re2c:define:YYCTYPE = uint8_t;
    re2c:yyfill:enable = 0;
    re2c:sentinel = 0;
${rules.map(({ pattern, action }) => `    ${pattern} { ${code(action, mode)} }`).join('\n')}
    [\\x00] { return count; }
    * { UNMATCHED(${grammar.errorKind}, token - input, YYCURSOR - input); goto mode${mode}; }
  */`
  return `#include "driver.c"

static size_t scan(uint8_t *input, size_t length) {
  const uint8_t *YYCURSOR = input, *YYMARKER, *YYCTXMARKER, *token;
  size_t count = 0, depth = 0;
  goto mode${grammar.start};
pop:
  switch (stack[--depth]) {
${grammar.modes.map((_, mode) => `    case ${mode}: goto mode${mode};`).join('\n')}
  }
${nativeModes(grammar).map(block).join('\n')}
}
`
}

/** One call of `yylex` scans the whole buffer in place: no action returns and nothing is copied. */
export function flexSource(grammar: Grammar): string {
  const span = '(uint8_t *)yytext - input, (uint8_t *)yytext - input + yyleng'
  const code = ({ kind, skip, push, next, pop }: Action): string => {
    const emit = skip ? '' : `EMIT(${kind}, ${span}); `
    if (push !== undefined) return `${emit}stack[depth++] = YY_START; BEGIN(M${push});`
    if (pop) return `${emit}if (depth) BEGIN(stack[--depth]);`
    return next === undefined ? emit : `${emit}BEGIN(M${next});`
  }
  const lines = nativeModes(grammar).flatMap((rules, mode) =>
    rules.map(({ pattern, action }) => `<M${mode}>${pattern} { ${code(action)} }`),
  )
  return `%option 8bit batch never-interactive noyywrap nounput noinput nodefault
%x ${grammar.modes.map((_, mode) => `M${mode}`).join(' ')}
%{
#include "driver.c"
#define YY_DECL static size_t lex(const uint8_t *input)
%}
%%
  size_t count = 0, depth = 0;
  BEGIN(M${grammar.start});
${lines.join('\n')}
<*>[\\x00] { return count; }
<*>[\\x01-\\xff] { UNMATCHED(${grammar.errorKind}, ${span}); }
%%
static size_t scan(uint8_t *input, size_t length) {
  YY_BUFFER_STATE buffer = yy_scan_buffer((char *)input, length + PADDING);
  size_t count = lex(input);
  yy_delete_buffer(buffer);
  return count;
}
`
}
