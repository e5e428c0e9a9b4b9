// Parses pasted JavaScript, and finds the expression in it that holds the rules.

import { type AnyNode, type Program, parse, parseExpressionAt } from 'acorn'
import { Evaluator, type Fields, Obstacle, type Visit, walk } from './evaluate.js'
import type { Keywords } from './from-moo.js'

const OPTIONS = { ecmaVersion: 'latest', allowImportExportEverywhere: true, allowReturnOutsideFunction: true } as const

/** What lies round the JavaScript in a grammar for nearley. */
const NEARLEY = /(?<![^])[^]*?^@\{%|^%\}[^]*/gm

/** What makes a lexer. A `compile` that is not imported may be moo's or spanlex's. */
const MAKERS = ['moo.compile', 'moo.states', 'compile'] as const

function keywords(words: Fields): Keywords {
  const entries = Object.entries(words).flatMap(([type, listed]) =>
    [listed].flat().map((word): [string, string] => {
      if (typeof word === 'string') return [word, type]
      throw word instanceof Obstacle ? word : new Error('a keyword must be a string')
    }),
  )
  return new Map(entries)
}

const MOO = Object.freeze({
  compile: 'moo.compile',
  states: 'moo.states',
  keywords,
  error: Object.freeze({ error: true }),
  fallback: Object.freeze({ fallback: true }),
})
const SPANLEX = Object.freeze({ compile: 'compile' })
const MODULES = new Map<unknown, Fields>([
  ['moo', MOO],
  ['spanlex/moo', MOO],
  ['spanlex', SPANLEX],
])
const GLOBALS = {
  ...MOO,
  ...SPANLEX,
  moo: MOO,
  spanlex: SPANLEX,
  require: (name: unknown) => MODULES.get(name),
  RegExp,
  String: { raw: String.raw },
}

export interface Found extends Visit {
  maker?: (typeof MAKERS)[number]
  /** The rules, and any other arguments of the maker. */
  values: unknown[]
  evaluator: Evaluator
}

/** `before` and `after` complete the source. Places are those in the source itself, also in a syntax error. */
function parseWithin(source: string, before: string, after: string): Program | Obstacle {
  try {
    const program = parse(`${before}${source}\n${after}`, OPTIONS)
    for (const node of new Set(Array.from(walk(program), ({ node }) => node))) {
      node.start -= before.length
      node.end -= before.length
    }
    return program
  } catch (error) {
    const { message, pos = 0 } = error as SyntaxError & { pos?: number }
    const start = pos - before.length
    return new Obstacle(message.replace(/ \(.*\)$/, ''), { start, end: start + 1 })
  }
}

/** As an expression, as rules that lack their braces, as a program, or else as a call amid TypeScript. */
function parseAny(source: string): Program {
  const attempts = [parseWithin(source, '(', ')'), parseWithin(source, '({', '})'), parseWithin(source, '', '')]
  const program = attempts.find((each): each is Program => !(each instanceof Obstacle))
  if (program) return program
  const [furthest] = (attempts as Obstacle[]).sort((a, b) => Number(b.place?.start) - Number(a.place?.start))
  const call = source.search(/\b(?:moo\.)?(?:compile|states)\(/)
  if (call < 0) throw furthest
  try {
    const expression = parseExpressionAt(source, call, OPTIONS)
    return { type: 'Program', body: [{ type: 'ExpressionStatement', expression }] } as Program
  } catch {
    throw furthest
  }
}

/** What a statement gives, exports or declares. */
function valueIn(node: AnyNode): AnyNode {
  if (node.type === 'ExpressionStatement') return valueIn(node.expression)
  if (node.type === 'AssignmentExpression') return node.right
  if (node.type === 'VariableDeclaration') return node.declarations.at(-1)?.init ?? node
  return 'declaration' in node && node.declaration ? valueIn(node.declaration) : node
}

/** The call that makes a lexer, or else the last statement. */
export function findRules(source: string): Found {
  const program = parseAny(source.replace(NEARLEY, (text) => ' '.repeat(text.length)))
  for (const { node } of walk(program)) {
    if (node.type === 'MemberExpression' && /^(push|pop|set)State$/.test(Object(node.property).name)) {
      throw new Obstacle('in JSON, only a rule\'s "push", "pop" and "next" change the state', node)
    }
  }
  // Apart from the one that reads the rules, so that a look at a call does not count as following its variables.
  const scout = new Evaluator(program, GLOBALS)
  const evaluator = new Evaluator(program, GLOBALS)
  const [first, second] = Array.from(walk(program)).flatMap((visit) => {
    const { node } = visit
    if (node.type !== 'CallExpression') return []
    const callee = scout.evaluate(node.callee)
    const maker = MAKERS.find((name) => name === callee)
    return maker ? { ...visit, node, maker } : []
  })
  if (second) throw new Obstacle('this is a second lexer; convert one at a time', second.node.callee)
  if (first) return { ...first, values: first.node.arguments.map((each) => evaluator.evaluate(each)), evaluator }
  const node = valueIn(program.body.at(-1) ?? program)
  return { node, values: [evaluator.evaluate(node)], evaluator }
}
