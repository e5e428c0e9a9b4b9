// JavaScript, JSX, TypeScript and TSX.
//
// The mode says whether an operand or an operator comes next, and so whether a `/` starts a regex and a `<` an element.
// In the main family of modes only braces go on the stack. Where the end of something else decides what follows, as the
// `)` of `if (…)` does, its inside is read in a family that counts brackets. A `}` leaves any such family, so a misreading
// never outlasts its block.

import type { ListedRule, Spec } from '../src/contract/spec.js'
import {
  type Dialect,
  DOT,
  type Family,
  FRAGMENTS,
  familyOf,
  keyword,
  keywords,
  lineBreaks,
  looking,
  NAME,
  NUMBER,
  names,
  OPERATORS,
  punctuator,
  STEPS,
  STRING,
  VALUES,
} from './javascript-words.js'
import { JSX_FRAGMENTS, jsxModes } from './jsx.js'
import { ANY, include, type Modes, type Moves, peek, re, skip, token, unicode } from './rules.js'
import { afterOperand, angleModes, beforeOperand, TYPE, TYPE_FRAGMENTS, typeModes } from './typescript.js'

const MAIN = familyOf()

/** After `case`. In JavaScript also in `if (…)` and its like, and between `function` or `class` and the body. */
const HEAD = familyOf('head')

/** TypeScript's family for the inside of brackets, where a `:` may start a type and so cannot end anything. */
const BRACKET = familyOf('bracket')

const bracketOf = ({ hasTypes }: Dialect): string => (hasTypes ? BRACKET : HEAD).operand

/** What can start an operand in any family. `own` has the keywords that the family tells apart. */
function operands(dialect: Dialect, family: Family, own: Record<string, Moves> = {}): ListedRule[] {
  const { hasJsx, hasTypes } = dialect
  const next = family.operator
  const functions: Record<string, Moves> = hasTypes
    ? { 'class function': { next, push: 'signature' } }
    : { function: { next, push: 'head' }, class: { next, push: 'class' } }
  const comments = [...(family === MAIN ? ['#!'] : []), ...(hasTypes ? [] : ['<!--', '-->'])]
  return [
    token('regex', re`(?&regex)`, { next }),
    ...(comments.length ? [skip('comment', re`(?:${comments.join('|')}).*`)] : []),
    ...keywords({ [VALUES]: { next }, ...own, ...functions }, { next: family.operand }),
    skip('space', re`\s+`),
    ...names(dialect, next),
    token('number', NUMBER, { next }),
    token('string', STRING, { next }),
    token('backtick', '`', { next: family.template }),
    punctuator('{', { next, push: 'operand' }),
    punctuator(STEPS, { next: family.operand }),
    ...(hasTypes ? [beforeOperand(dialect, family)] : []),
    ...(hasJsx ? [token('jsxTagStart', '<', { next, push: 'tag' })] : []),
  ]
}

/** What can only follow an operand. */
function operators({ hasTypes }: Dialect, family: Family): ListedRule[] {
  return [
    token('backtick', '`', { next: family.template }),
    punctuator(STEPS, { next: family.operator }),
    ...(hasTypes ? afterOperand(family) : []),
  ]
}

/** The signs that mean the same before and after an operand. `own` has those that the family tells apart. */
function symbols(family: Family, own: Record<string, Moves>): ListedRule[] {
  const others = OPERATORS.filter((sign) => typeof sign !== 'string' || !(sign in own))
  return [
    include('blank'),
    ...Object.entries(own).map(([sign, moves]) => punctuator(sign, moves)),
    punctuator('=>', { next: family.arrow }),
    punctuator(DOT, { next: family.property }),
    punctuator(others, { next: family.operand }),
  ]
}

/** The small modes of a family. */
function lesserModes({ operand, operator, property, template, arrow }: Family): Modes {
  return {
    [property]: looking([token('name', NAME, { next: operator })], operator),
    [template]: [
      token('templateText', re`(?&templateChar)+(?&lastDollars)?|(?&lastDollars)`),
      token('substitution', '${', { push: 'operand' }),
      token('backtick', '`', { next: operator }),
    ],
    [arrow]: looking(
      [punctuator('{', { next: operand === MAIN.operand ? 'statement' : operator, push: 'statement' })],
      operand,
    ),
  }
}

function mainModes(dialect: Dialect): Modes {
  const { hasTypes } = dialect
  const starters: Record<string, Moves> = {
    'if while with': { next: 'condition' },
    for: { next: 'for' },
    'return yield': { next: 'return' },
    [hasTypes ? 'import let var' : 'const import let var']: { next: 'binding' },
    // These two can end a type: `as const`, and `(): void {`.
    ...(hasTypes && { const: { next: 'operator' }, void: { next: 'arrow' } }),
  }
  const block = punctuator('{', { next: 'statement', push: 'statement' })
  const statementKeywords: Record<string, Moves> = {
    'catch debugger do else finally try': { next: 'statement' },
    'break continue': { next: 'break' },
    case: { next: 'statement', push: 'head' },
    default: { next: 'default' },
    export: { next: 'export' },
    [VALUES]: { next: 'operator' },
    ...starters,
    ...(hasTypes ? { 'class function': { next: 'operator' } } : { class: { next: 'binding' } }),
  }
  const [operator, statement] = [{ next: 'operator' }, { next: 'statement' }]
  return {
    operand: [...operands(dialect, MAIN, starters), include('symbols')],
    statement: [
      ...keywords(statementKeywords, { next: 'operand' }),
      ...names(dialect, 'label'),
      block,
      include('operand'),
    ],
    operator: [
      ...lineBreaks('newline'),
      block,
      ...operators(dialect, MAIN),
      include('symbols'),
      peek(ANY, { next: 'operand' }),
    ],
    ...lesserModes(MAIN),
    blank: [skip('space', re`\s+`), skip('comment', [re`//.*`, re`/\*(?&commentRest)`])],
    symbols: symbols(MAIN, { '}': { pop: true }, ')': operator, ']': operator, ';': statement }),
  }
}

/** The modes that decide where a statement starts. */
function statementModes(dialect: Dialect): Modes {
  const [operator, statement, binding, bound] = ['operator', 'statement', 'binding', 'bound'].map((next) => ({ next }))
  const condition = punctuator('(', { next: 'statement', push: bracketOf(dialect) })
  const longerThan = (word: string): ListedRule => peek(unicode`${word}(?:(?&nameChar)|\\)`, statement)
  return {
    newline: looking(
      [...(dialect.hasTypes ? [] : [skip('comment', re`-->.*`)]), peek(['/', '<'], operator)],
      'statement',
    ),
    label: [
      ...lineBreaks('labelNewline'),
      punctuator(':', statement),
      peek(unicode`(?&nameStart)|\\`, statement),
      include('operator'),
    ],
    labelNewline: [punctuator(':', statement), include('newline')],
    condition: looking([condition], 'statement'),
    for: looking([keyword('await'), longerThan('await'), condition], 'statement'),
    return: [...lineBreaks('statement'), ...looking([], 'operand')],
    break: [...lineBreaks('statement'), ...looking([punctuator(';', statement)], 'binding')],
    default: looking([punctuator(':', statement), peek('{', { next: 'operand' })], 'statement'),
    export: looking([peek(['*', '{'], binding)], 'statement'),
    binding: looking(
      [
        ...keywords({}, bound),
        ...names(dialect, 'bound'),
        token('string', STRING, bound),
        punctuator(re`\*(?![*=])`, bound),
        punctuator('{', { next: 'bound', push: dialect.hasTypes ? 'imports' : 'operand' }),
      ],
      'operator',
    ),
    bound: looking(
      [punctuator(',', binding), token('name', ['as', 'from'], binding), longerThan('(?:as|from)')],
      'statement',
    ),
  }
}

/** A family that a `)` ends. `own` has its other brackets. */
function nestedModes(dialect: Dialect, family: Family, own: Record<string, Moves>): Modes {
  const { operand, operator } = family
  const shared = `${operand}Symbols`
  const open = { next: operator, push: bracketOf(dialect) }
  // In JavaScript, `function` and `class` lead here even as the keys of an object, and the body's `{` takes over the entry
  // on the stack.
  const key = punctuator(':', { pop: true, next: 'operand' })
  const brace = punctuator('{', dialect.hasTypes ? { next: operator, push: 'statement' } : { next: 'statement' })
  return {
    [operand]: [...operands(dialect, family), ...(dialect.hasTypes ? [] : [key]), include(shared)],
    [operator]: [
      token('name', 'of', { next: operand }),
      token('name', unicode`o(?&nameRest)`, { next: operator }),
      brace,
      ...operators(dialect, family),
      include(shared),
      peek(ANY, { next: operand }),
    ],
    ...lesserModes(family),
    [shared]: [
      ...symbols(family, { '(': open, ')': { pop: true }, ';': { next: operand }, ...own }),
      peek('}', { pop: true }),
    ],
  }
}

function javascriptFamily(dialect: Dialect): Spec {
  const { hasJsx, hasTypes } = dialect
  const conditional = { '?': { next: 'head', push: 'head' }, ':': { pop: true }, ']': { next: HEAD.operator } }
  const typed = (): Modes => ({
    ...nestedModes(dialect, BRACKET, { '[': { next: BRACKET.operator, push: 'bracket' }, ']': { pop: true } }),
    // Of the modes that TYPE may pop to, the core first guesses the earliest.
    ...angleModes(MAIN, 'newline'),
    ...typeModes(operands(dialect, TYPE, TYPE.keywords), operators(dialect, TYPE)),
    ...lesserModes(TYPE),
    ...angleModes(HEAD, HEAD.operator),
    ...angleModes(BRACKET, BRACKET.operator),
    // `operand` would read a list of names alike. In a mode of its own, the core knows what its `}` pops to.
    imports: looking(
      [
        ...keywords({}, { next: 'operand' }),
        ...names(dialect, 'imports'),
        punctuator(','),
        punctuator('}', { pop: true }),
      ],
      'operand',
    ),
  })
  return {
    fragments: { ...FRAGMENTS, ...(hasJsx && JSX_FRAGMENTS), ...(hasTypes && TYPE_FRAGMENTS) },
    start: 'statement',
    modes: {
      ...mainModes(dialect),
      ...statementModes(dialect),
      ...nestedModes(dialect, HEAD, conditional),
      ...(hasTypes ? typed() : { class: looking([punctuator('{', { next: 'statement' })], 'head') }),
      ...(hasJsx && jsxModes(dialect)),
    },
  }
}

export const javascript = javascriptFamily({ hasJsx: false, hasTypes: false })
export const jsx = javascriptFamily({ hasJsx: true, hasTypes: false })
export const typescript = javascriptFamily({ hasJsx: false, hasTypes: true })
export const tsx = javascriptFamily({ hasJsx: true, hasTypes: true })
