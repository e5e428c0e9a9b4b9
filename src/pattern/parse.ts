// regexpp's syntax tree -> the IR.

import { type AST, RegExpParser, RegExpSyntaxError } from '@eslint-community/regexpp'
import { CODE_POINT_END, EMPTY, UNIT_END } from './charset.js'
import {
  type ClassNode,
  characterSet,
  classSet,
  classStrings,
  type Flags,
  hasPropertyOfStrings,
  LINE_ENDS,
  wordSet,
} from './classes.js'
import { alt, type Construct, isNullable, looksFarBehind, NOTHING, type Node, type ParsedPattern, seq } from './ir.js'
import { lookaround, MAX_BEHIND, peek, sightOf, wordBoundary } from './lookaround.js'
import { joinPairs } from './pairs.js'

/** The passes over a pattern recurse, so its depth is bounded. */
export const MAX_NESTING = 250

export class PatternError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly index: number,
  ) {
    super(message)
  }
}

/** Calls `visit` at each character that is not escaped, with how many classes it is inside. */
export function scanSource(source: string, nests: boolean, visit: (index: number, classDepth: number) => void): void {
  let classDepth = 0
  for (let index = 0; index < source.length; index++) {
    const character = source[index]
    visit(index, classDepth)
    if (character === '\\') index++
    else if (character === '[' && (nests || !classDepth)) classDepth++
    else if (character === ']' && classDepth) classDepth--
  }
}

export function parseTree(source: string, flags: string): AST.Pattern {
  const unicodeSets = flags.includes('v')
  let depth = 0
  scanSource(source.length > MAX_NESTING ? source : '', unicodeSets, (index, classDepth) => {
    if (!classDepth) depth += source[index] === '(' ? 1 : source[index] === ')' ? -1 : 0
    if (depth + classDepth <= MAX_NESTING) return
    throw new PatternError('limit', `the pattern nesting limit is ${MAX_NESTING} groups; flatten the pattern`, index)
  })
  try {
    return new RegExpParser().parsePattern(source, 0, source.length, { unicode: flags.includes('u'), unicodeSets })
  } catch (error) {
    if (!(error instanceof RegExpSyntaxError)) throw error
    const reason = error.message.slice(error.message.lastIndexOf(': ') + 2)
    throw new PatternError('syntax', reason[0].toLowerCase() + reason.slice(1), error.index)
  }
}

/** Whether the group has surely matched by the time the reference is reached. */
function isAlwaysSet(group: AST.CapturingGroup, reference: AST.Backreference): boolean {
  if (group.end > reference.start) return false
  for (let node: AST.Node | null = group.parent; node; node = node.parent) {
    if (node.end >= reference.end) return node.type === 'Alternative'
    if (node.type === 'Quantifier' && node.min === 0) return false
    if ('alternatives' in node && node.alternatives.length > 1) return false
    if ('negate' in node && node.negate) return false
  }
  return false
}

/** Sets are right only below the code point `limit`. */
export function flagsOf(flags: string, limit: number): Flags {
  const unicode = flags.replace(/[^uv]/g, '')
  return {
    unicode,
    ignoreCase: flags.includes('i'),
    multiline: flags.includes('m'),
    dotAll: flags.includes('s'),
    limit,
  }
}

export function scoped(flags: Flags, modifiers: AST.Modifiers | null): Flags {
  if (!modifiers) return flags
  const flag = (name: 'ignoreCase' | 'multiline' | 'dotAll'): boolean =>
    modifiers.add[name] || (flags[name] && !modifiers.remove?.[name])
  return { ...flags, ignoreCase: flag('ignoreCase'), multiline: flag('multiline'), dotAll: flag('dotAll') }
}

class Lowering {
  host?: Construct
  lazy?: Construct
  /** The groups so far whose text may be asked for. */
  captures = 0
  lookahead = 0
  behind = false
  readonly groups = new Map<AST.CapturingGroup, Node>()

  constructor(
    private readonly readsNumbered: boolean,
    private readonly badges: boolean,
  ) {}

  alternatives(alternatives: readonly AST.Alternative[], flags: Flags): Node {
    return alt(
      alternatives.map(({ elements }) => seq(elements.map((element) => this.element(element, flags)))),
      alternatives.map(({ raw }) => raw),
    )
  }

  private element(node: AST.Element, flags: Flags): Node {
    switch (node.type) {
      case 'Character':
        return { op: 'char', set: characterSet(node.value, flags) }
      case 'Group':
        return this.alternatives(node.alternatives, scoped(flags, node.modifiers))
      case 'CapturingGroup': {
        const body = this.alternatives(node.alternatives, flags)
        if (node.name !== null || this.readsNumbered) this.captures++
        this.groups.set(node, body)
        return body
      }
      case 'Quantifier':
        if (!node.greedy) this.lazy ??= { name: 'a lazy repeat', index: node.end - 1 }
        return {
          op: 'repeat',
          body: this.element(node.element, flags),
          min: node.min,
          max: node.max,
          greedy: node.greedy,
        }
      case 'Assertion':
        return this.assertion(node, flags)
      case 'Backreference': {
        this.host ??= { name: 'a backreference', index: node.start }
        const body = !node.ambiguous && isAlwaysSet(node.resolved, node) && this.groups.get(node.resolved)
        return { op: 'host', needs: NOTHING, nullable: !body || isNullable(body) }
      }
      default:
        return this.characterClass(node, flags)
    }
  }

  private assertion(node: AST.Assertion, flags: Flags): Node {
    const unicode = flags.unicode !== ''
    if (node.kind === 'word') return wordBoundary(wordSet(flags), node.negate, unicode)
    if (!('alternatives' in node)) return peek(node.kind === 'start', flags.multiline ? LINE_ENDS : EMPTY, true)
    const behind = node.kind === 'lookbehind'
    const { captures, lookahead } = this
    const body = this.alternatives(node.alternatives, flags)
    const { negate } = node
    const { badges } = this
    const result = lookaround(body, { behind, negate, unicode, captures: !negate && this.captures > captures, badges })
    if (result.op === 'look' && !behind) this.lookahead = Math.max(lookahead, result.isTest ? 0 : sightOf(result.body))
    if (behind && looksFarBehind(result)) {
      this.behind = true
      // Whether the lookbehinds fit in a table must not depend on the limit.
      if (flags.limit < CODE_POINT_END) return this.assertion(node, { ...flags, limit: CODE_POINT_END })
    }
    if (result.op === 'host') {
      const name = !behind
        ? 'a lookahead with a captured group in it'
        : sightOf(body, 'behind') > MAX_BEHIND
          ? `a lookbehind of over ${MAX_BEHIND} characters`
          : badges
            ? 'an assertion inside a lookbehind'
            : 'a lookbehind in a spec whose lookbehinds are too large for a table'
      this.host ??= { name, index: node.start }
    }
    return result
  }

  private characterClass(node: ClassNode, flags: Flags): Node {
    const mayHaveStrings = flags.unicode === 'v'
    const strings = mayHaveStrings ? classStrings(node, flags) : []
    if (mayHaveStrings && hasPropertyOfStrings(node)) {
      this.host ??= { name: 'a property of strings', index: node.start }
      return { op: 'host', needs: NOTHING, nullable: strings.some((sets) => !sets.length) }
    }
    if (!strings.length) return { op: 'char', set: classSet(node, flags) }
    // A class tries its longest strings first, and the empty string last.
    const options = [...strings, [classSet(node, flags)]].map((sets) => sets.map((set): Node => ({ op: 'char', set })))
    return alt(options.sort((a, b) => b.length - a.length).map(seq))
  }
}

/**
 * Parses regex source. Unicode data is read only below the code point `limit`. Unnamed groups count if `readsNumbered`.
 * Without `badges`, a lookbehind of several characters is left to the host.
 */
export function parseRegex(
  source: string,
  flags: string,
  limit: number,
  readsNumbered = false,
  badges = true,
): ParsedPattern {
  const unicode = /[uv]/.test(flags)
  const lowering = new Lowering(readsNumbered, badges)
  const tree = lowering.alternatives(parseTree(source, flags).alternatives, flagsOf(flags, limit))
  const root = unicode || !/\\ud[89ab]|[\ud800-\udbff]/i.test(source) ? tree : joinPairs(tree)
  const { host, lazy, captures, lookahead, behind } = lowering
  const groups = Array.from(lowering.groups.keys(), ({ name }) => name)
  const hasNamedGroups = groups.some(Boolean)
  return { root, unicode, host, behind, lazy, hasNamedGroups, hasCaptures: captures > 0, groups, lookahead }
}

const LONE_SURROGATE = /[\ud800-\udfff]/u

/** The nodes of ASCII characters in literals, without and with `ignoreCase`. */
const asciiNodes: Node[] = []

/** A literal folds case as /…/i does, so that `ſ` is no `s`; astral letters, which that flag ignores, fold as /…/iu. */
export function parseLiteral(text: string, ignoreCase: boolean, limit: number): ParsedPattern {
  const unicode = !LONE_SURROGATE.test(text)
  const nodeOf = (codePoint: number): Node => {
    const flags = { unicode: codePoint < UNIT_END ? '' : 'u', ignoreCase, multiline: false, dotAll: false, limit }
    return { op: 'char', set: characterSet(codePoint, flags) }
  }
  const items = (unicode ? Array.from(text) : text.split('')).map((character): Node => {
    const codePoint = character.codePointAt(0) as number
    if (codePoint >= 0x80) return nodeOf(codePoint)
    const index = 2 * codePoint + Number(ignoreCase)
    asciiNodes[index] ??= nodeOf(codePoint)
    return asciiNodes[index]
  })
  return { root: seq(items), unicode, hasNamedGroups: false, hasCaptures: false, groups: [], lookahead: 0 }
}
