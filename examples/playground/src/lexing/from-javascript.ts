// A spec that was pasted as JavaScript, written again as JSON. The text is parsed and never run, so only literals carry
// over: objects, lists, strings, numbers, regexes and templates with no holes.

import { type Expression, type Node, parseExpressionAt, type SpreadElement } from 'acorn'

type Json = string | number | boolean | null | Json[] | { [key: string]: Json }

const WIDTH = 100
const SPEC_KEYS = ['rules', 'modes']
const HOOKS = ['value', 'extend']
/** moo must be told which rules can match a line end. spanlex needs no such option. */
const NEEDLESS = 'lineBreaks'

/** What JavaScript has and JSON lacks: an unquoted key, or a single quote or a regex where a value is due. */
const SIGNS = /(?:^|[{,])\s*[A-Za-z_$][\w$]*\s*:|[:[,]\s*(?:'|\/[^/*])|\bcompile\(/

export function looksLikeJavaScript(source: string): boolean {
  return SIGNS.test(source.replace(/"(?:[^"\\\n]|\\.)*"/g, '""'))
}

export interface Conversion {
  json: string
  /** Whether `value` or `extend` functions were left out. */
  dropsHooks: boolean
}

class Reader {
  dropsHooks = false

  constructor(private readonly source: string) {}

  /** Throws at anything but a literal. `isFragment` is for a place where a regex is given as its source. */
  read(node: Expression | SpreadElement | null, isFragment = false): Json {
    if (node?.type === 'Literal') {
      if (!node.regex) return node.value as Json
      const { pattern, flags } = node.regex
      if (!isFragment) return flags ? { regex: pattern, flags } : { regex: pattern }
      if (!flags) return pattern
    }
    if (node?.type === 'TemplateLiteral' && !node.expressions.length) return node.quasis[0].value.cooked as string
    if (node?.type === 'TaggedTemplateExpression' && this.textOf(node.tag) === 'String.raw') {
      if (!node.quasi.expressions.length) return node.quasi.quasis[0].value.raw
    }
    if (node?.type === 'ArrayExpression') return node.elements.map((element) => this.read(element))
    if (node?.type !== 'ObjectExpression') throw new SyntaxError('Not a literal')
    const entries = node.properties.flatMap((property): [string, Json][] => {
      if (property.type !== 'Property' || property.computed) throw new SyntaxError('Not a literal')
      const { key, value } = property
      const name = key.type === 'Identifier' ? key.name : String(this.read(key))
      if (name === NEEDLESS && value.type === 'Literal' && typeof value.value === 'boolean') return []
      const isHook = HOOKS.includes(name) && /Function|Identifier|Member/.test(value.type)
      this.dropsHooks ||= isHook
      return isHook ? [] : [[name, this.read(value, isFragment || name === 'fragments')]]
    })
    return Object.fromEntries(entries)
  }

  private textOf({ start, end }: Node): string {
    return this.source.slice(start, end)
  }
}

/** A value stays on one line if it fits, as a rule mostly does. */
function print(value: Json, indent: string): string {
  if (typeof value !== 'object' || !value) return JSON.stringify(value)
  const isList = Array.isArray(value)
  const inner = `${indent}  `
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? '' : `${JSON.stringify(key)}: `) + print(item, inner),
  )
  const line = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`
  if (indent.length > 2 && inner.length + line.length <= WIDTH && !line.includes('\n')) return line
  return `${isList ? '[' : '{'}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${isList ? ']' : '}'}`
}

/** Takes a call of `compile` or of moo's `states`, a module, a spec, or only rules, with or without their braces. */
export function fromJavaScript(source: string): Conversion | undefined {
  const opening = /\b(compile|states)\(\s*(?=\{)|^(?:export default|(?:export )?const \w+ =)\s*(?=\{)/m.exec(source)
  const attempts = opening ? [source.slice(opening.index + opening[0].length)] : [source, `{${source}\n}`]
  for (const text of attempts) {
    const reader = new Reader(text)
    try {
      const value = reader.read(parseExpressionAt(text, 0, { ecmaVersion: 'latest' }))
      if (typeof value !== 'object' || !value) continue
      const isSpec = SPEC_KEYS.some((key) => key in value)
      const spec: Json = opening?.[1] === 'states' ? { modes: value } : isSpec ? value : { rules: value }
      return { json: `${print(spec, '')}\n`, dropsHooks: reader.dropsHooks }
    } catch {
      // It is no JavaScript either, or it would have to be run.
    }
  }
  return undefined
}
