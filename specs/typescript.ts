// What TypeScript adds to JavaScript's modes.
//
// A type is mostly read as the expression that it looks like. The hard sign is `>`: in `a<b<c>>` each closes a list, and
// in `a < b >> c` the two shift. So every `<` enters the family TYPE, which lasts while the text could be a type. At the
// first sign that cannot go on a type it pops, and the mode that was saved takes the `>` if that is what it was.

import type { ListedRule } from '../src/contract/spec.js'
import { type Dialect, DOT, type Family, familyOf, lineBreaks, punctuator } from './javascript-words.js'
import { ANY, include, type Modes, type Moves, peek, re, token, unicode, words } from './rules.js'

const { raw } = String

const keywords: Record<string, Moves> = {
  extends: { next: 'typeExtends', push: 'type' },
  void: { next: 'typeOperator' },
}

export const TYPE = { ...familyOf('type'), keywords }

export const TYPE_FRAGMENTS = {
  // Loosely a name: `\p` would need the flag `u` on each pattern that looks ahead.
  word: raw`[\w$\x80-\u167f\u3001-\ufefe]+`,
  gap: raw`(?:\s|//.*[\r\n]|/\*(?&commentRest))*`,
  // The first type parameter, with the sign after it that no element could have.
  typeParameter: raw`(?:const\s+)?(?&word)(?:\s+extends\s(?&gap)[^\s=>/]|(?&gap)[,=])`,
  // `<b>(note)</b>` is an element. `<T>(x: T) => T` is not, and no end tag comes before its `=>`, `:` or `{`.
  parameter: raw`\.\.\.|(?:(?&word)\s*\??|[{[][^<>]*[}\]])\s*:`,
  signature: raw`(?:const\s+)?(?&word)\s*>\s*\((?&gap)(?:(?:(?&parameter)(?:[^<]|<[^/])*)?\)\s*(?:=>|[:{;])|(?&word)\)\s*=>)`,
}

const POP = { pop: true }

/** Type parameters, or an assertion. Where there is JSX, only what follows can tell them from an element. */
export function beforeOperand({ hasJsx }: Dialect, { cast }: Family): ListedRule {
  return punctuator(hasJsx ? re`<(?=(?&gap)(?:(?&typeParameter)|(?&signature)))` : '<', { next: cast, push: 'type' })
}

export function afterOperand({ operator, angle }: Family): ListedRule[] {
  return [
    punctuator(re`!(?!=)`, { next: operator }),
    punctuator(re`<(?![<=])`, { next: angle, push: 'type' }),
    // The first type argument is a generic function, as in `f<<T>(x: T) => T>()`.
    peek(re`<<(?&word)(?:(?:, ?(?&word))*(?:>\(| extends )| = )`, { next: angle, push: 'typeOpen' }),
  ]
}

/**
 * The modes that a `<` saves. With one list open, `>>` can only shift. `>=` compares in `f(a < b, c >= d)` and is two signs
 * in `let m: Map<K, V>= …`, so the space before it decides. `otherwise` is for a `<` that only compared.
 */
export function angleModes({ operand, operator, angle, cast }: Family, otherwise: string): Modes {
  const closing = operand === TYPE.operand ? '>' : re`>(?![>=])|(?<! )>(?!>)`
  return {
    [angle]: [punctuator(closing, { next: operator }), peek(ANY, { next: otherwise })],
    [cast]: [punctuator('>', { next: operand }), peek(ANY, { next: operator })],
  }
}

/** `operands` and `operators` are the rules that every family has, since `f(a < b, …)` may go on with any operand. */
export function typeModes(operands: ListedRule[], operators: ListedRule[]): Modes {
  const [operand, operator] = [{ next: TYPE.operand }, { next: TYPE.operator }]
  const brackets = punctuator(['(', '['], { ...operator, push: 'bracket' })
  return {
    type: [
      token('name', re`(?:is|keyof|readonly)(?= ?\{)`, operand),
      ...operands,
      include('blank'),
      brackets,
      punctuator(words('- + ! ~ @ ...'), operand),
      peek(re`[)\]}<>;:?=,|&.*/%^]`, operator),
    ],
    typeOperator: [
      ...lineBreaks('typeNewline'),
      include('blank'),
      ...operators,
      brackets,
      punctuator([',', re`\|(?![|=])`, re`&(?![&=])`, re`=(?![=>])`], operand),
      punctuator('=>', { next: TYPE.arrow }),
      peek('...', POP),
      punctuator(DOT, { next: TYPE.property }),
      // A word such as `keyof` came before.
      peek(unicode`(?&nameChar)|["']`, operand),
      peek(ANY, POP),
    ],
    typeNewline: [include('blank'), peek([re`[,|&=.<([\x60]`, re`e(?=xtends\s)`], operator), peek(ANY, POP)],
    typeOpen: [punctuator('<', operand)],
    ...angleModes(TYPE, TYPE.operator),
    // Only after `extends` can a `?` and its `:` be part of a type.
    typeExtends: [punctuator(re`\?(?![?.])`, { next: 'typeThen', push: 'type' }), peek(ANY, operator)],
    typeThen: [punctuator(':', operand), peek(ANY, operator)],
    // From `function` or `class` in an expression up to the body, whose `{` takes over the entry on the stack.
    signature: [include('blank'), punctuator(re`\*(?![*=])`), peek(ANY, { next: 'body', push: TYPE.operator })],
    body: [
      punctuator('{', { next: 'statement' }),
      punctuator(':', { push: 'type' }),
      peek(unicode`(?&nameStart)`, { push: 'type' }),
      peek(ANY, POP),
    ],
  }
}
