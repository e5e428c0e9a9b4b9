// Random regexes. fast-check makes and shrinks a tree that knows nothing of flags; `render` spells it for a set of them.

import fc from 'fast-check'
import { FENCE } from './oracle.js'

const words = (text: TemplateStringsArray) => text.raw[0].trim().split(/\s+/)

// Atoms that match one character. The first ones come up most, and shrinking tends towards them.
const COMMON = words`a b [ab] c [^a~] [^~] . \w \W \s \S \d \D [^] [] \n \r \x20 A k s 1 [a-c] [^\n~] [^\w~] [\d\s] [A-Z]
  \xe9 \xc9 \xdf \u03c3 \u212a \u017f \u4e2d \u2028 \ufeff \ufffd \x00 \cJ [\b] [^\x00-\x7f] [\x80-\uffff] [^\W] [\Wa]
  \ud83e \udd80 [\ud800-\udbff] [\udc00-\udfff] [^\udd80~] [\u0100-\u3000]`
const LEGACY = words`\141 \e \- ] [\d-a] [a-] [\c1] [🦀]`
const UNICODE = words`🦀 \u{10400} \ud83e\udd80 [\u{10000}-\u{10ffff}] [^🦀~] \p{L} \p{Lu} \p{Ll} \P{L} \P{Lu} [^\p{L}~]
  [^\P{Lu}] \p{sc=Greek} \p{Script_Extensions=Han} \p{White_Space} \p{Cs} \p{Any} [\p{N}\p{So}]`
const SETS = words`[\w--a] [\p{L}--[a-z]] [\p{L}&&\p{ASCII}] [[ab][c\d]] [^[^a]b] [\q{a|b}]`

// Atoms that match more than one.
const COMMON_LONG = words`ab \r\n 🦀 aa`
const LEGACY_LONG = words`a{,2} \c1 \u{2} \p{L}`
const SETS_LONG = words`[\q{ab|abc|a}] [\q{ab|ba}--\q{ba}] [b\q{a🦀}]`

// Node 20 has faults of its own under `v`, each against the standard. It miscounts a repeated `[^]`, so that
// /[^]{2}/v matches one character. With `i` too it does not fold case in the operands of a set operation
// (MaybeSimpleCaseFolding), so that /[\w--a]/iv matches "a".
const hostIsWrong = (atom: string, flags: string) =>
  flags.includes('v') && (atom === '[^]' || (flags.includes('i') && /--|&&/.test(atom)))

// It also loses the negation of a class in a repeated group: /(?:aa[^a])+/v matches "aaa". A nested class is safe.
const safeForHost = (atom: string, flags: string) => (flags.includes('v') && atom.startsWith('[^') ? `[${atom}]` : atom)

const ASSERTIONS = words`\b \B ^ $`
const LOOKS = ['(?=', '(?!', '(?<=', '(?<!']
const FLAGS = ['', 'u', '', 'i', 'm', 's', 'iu', 'v', 'mu', 'su', 'iv', 'ims', 'imsu', 'msv']
const BOUNDED = words`? {2} {1,2} {0,2} {0} {2,3} {1}`
const UNBOUNDED = words`* + {2,}`

export type Tree =
  | { is: 'atom' | 'long atom' | 'assertion'; pick: number }
  | { is: 'sequence' | 'choice'; parts: Tree[] }
  | { is: 'repeat'; body: Tree; times: string; lazy: boolean }
  | { is: 'group'; body: Tree; named: boolean }
  | { is: 'look'; body: Tree; pick: number }
  | { is: 'backreference'; body: Tree; between: Tree }

export interface Draft {
  tree: Tree
  flags: string
  /** What to put before or after a tree that can match nothing. */
  anchor: Tree
  anchorFirst: boolean
}

const pick = fc.oneof(fc.nat(5), fc.nat(5), fc.nat(999))
const leaf = (is: 'atom' | 'long atom' | 'assertion'): fc.Arbitrary<Tree> => pick.map((pick) => ({ is, pick }))
const atom = leaf('atom')
const nothing = fc.constant<Tree>({ is: 'sequence', parts: [] })
const weighted = (...choices: [number, fc.Arbitrary<Tree>][]) =>
  fc.oneof({ withCrossShrink: true }, ...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })))
const list = (is: 'sequence' | 'choice', part: fc.Arbitrary<Tree>, minLength = 2, maxLength = 3): fc.Arbitrary<Tree> =>
  fc.array(part, { minLength, maxLength }).map((parts) => ({ is, parts }))
const repeat = (body: fc.Arbitrary<Tree>, times: string[]): fc.Arbitrary<Tree> =>
  fc
    .tuple(body, fc.constantFrom(...times), fc.constantFrom(false, false, true))
    .map(([body, times, lazy]) => ({ is: 'repeat', body, times, lazy }))
const look = (body: fc.Arbitrary<Tree>, last: number): fc.Arbitrary<Tree> =>
  fc.tuple(body, fc.nat(last)).map(([body, pick]) => ({ is: 'look', body, pick }))

const shortTest = weighted([1, leaf('assertion')], [1, look(atom, 3)])
// At most 9 characters, so that threads carry it along.
const inLookahead = weighted([6, atom], [2, repeat(atom, BOUNDED)], [1, shortTest])
const lookahead = look(list('choice', list('sequence', inLookahead, 1), 1, 2), 1)
// Of any length, so that it takes a side scan.
const farReach = fc
  .tuple(list('sequence', inLookahead, 0, 1), repeat(atom, UNBOUNDED), list('sequence', inLookahead, 1, 2))
  .map((parts): Tree => ({ is: 'sequence', parts }))
const longLookahead = look(list('choice', farReach, 1, 2), 1)
const behind = (body: fc.Arbitrary<Tree>): fc.Arbitrary<Tree> =>
  fc.tuple(list('choice', body, 1, 2), fc.constantFrom(2, 3)).map(([body, pick]) => ({ is: 'look', body, pick }))
const inLookbehind = weighted(
  [8, inLookahead],
  [1, leaf('long atom')],
  [1, behind(list('sequence', atom))],
  [1, repeat(list('choice', weighted([3, atom], [1, shortTest]), 2, 2), BOUNDED)],
)
// Of several characters, so that it needs badges. A lookahead can stand only at its end.
const lookbehind = behind(
  fc
    .tuple(list('sequence', inLookbehind, 1), weighted([8, nothing], [1, lookahead], [1, longLookahead]))
    .map((parts): Tree => ({ is: 'sequence', parts })),
)
const inNested = weighted([8, inLookahead], [4, lookahead], [2, longLookahead], [1, lookbehind])
const nestedPart = weighted([5, inNested], [1, repeat(list('sequence', inNested), [...BOUNDED, '*'])])
const nestedLookahead = look(list('choice', list('sequence', nestedPart, 1), 1, 2), 1)
const test = weighted([6, shortTest], [2, lookahead], [2, longLookahead], [1, nestedLookahead], [2, lookbehind])
const simple = weighted([12, atom], [1, leaf('long atom')], [3, test], [1, nothing])

/** `loops` bounds the nesting of unbounded repeats, on which the host takes exponential time. */
function tree(depth: number, loops: number, host: boolean): fc.Arbitrary<Tree> {
  if (depth === 0) return simple
  const part = tree(depth - 1, loops, host)
  return weighted(
    [3, simple],
    [6, list('sequence', part)],
    [3, list('choice', part)],
    [2, repeat(part, BOUNDED)],
    [loops ? 4 : 0, repeat(tree(depth - 1, Math.max(0, loops - 1), host), UNBOUNDED)],
    [1, fc.tuple(part, fc.boolean()).map(([body, named]) => ({ is: 'group', body, named }))],
    [host ? 1 : 0, look(part, 3)],
    [host ? 1 : 0, fc.tuple(part, simple).map(([body, between]) => ({ is: 'backreference', body, between }))],
  )
}

const draft = (tree: fc.Arbitrary<Tree>): fc.Arbitrary<Draft> =>
  fc.record({ tree, flags: fc.constantFrom(...FLAGS), anchor: atom, anchorFirst: fc.boolean() })

/** The whole syntax. The host can follow it only over a few characters. */
export const wildPattern = (host: boolean, loops = 2) => draft(tree(3, loops, host))

/** The tree with a named group round some of its parts. Only the host takes one inside a long lookaround. */
function withGroups(node: Tree, coins: Iterator<boolean>, host: boolean): Tree {
  const inner = (part: Tree) => withGroups(part, coins, host)
  let body = node
  if ('parts' in node) body = { ...node, parts: node.parts.map(inner) }
  else if ('body' in node && (host || node.is !== 'look')) body = { ...node, body: inner(node.body) }
  return coins.next().value ? { is: 'group', body, named: true } : body
}

export const manyGroupsPattern = (host: boolean) =>
  draft(
    fc
      .tuple(tree(3, 2, host), fc.array(fc.boolean(), { minLength: 20, maxLength: 20 }))
      .map(([node, coins]) => withGroups(node, coins.values(), host)),
  )

/** A long lookbehind with little else, so that it often decides. */
export const behindPattern = draft(
  fc
    .tuple(list('sequence', atom, 0, 1), lookbehind, weighted([2, atom], [1, repeat(atom, UNBOUNDED)], [1, nothing]))
    .map((parts): Tree => ({ is: 'sequence', parts })),
)

/** It has the group `g0`, and what comes after that can decide what the group takes. */
export const groupedPattern = draft(
  fc.tuple(simple, tree(1, 1, false), tree(1, 1, false), tree(1, 1, false)).map(([first, body, other, rest]): Tree => {
    const group: Tree = { is: 'sequence', parts: [{ is: 'group', body, named: true }, rest] }
    return { is: 'sequence', parts: [first, { is: 'choice', parts: [group, other] }] }
  }),
)

/** At most one loop, over one character: it can read far and then fail, and the host can still follow. */
export const tamePattern = draft(
  fc
    .tuple(
      list('sequence', simple, 0, 2),
      weighted([1, nothing], [3, repeat(atom, UNBOUNDED)]),
      weighted([3, tree(1, 0, false)], [1, longLookahead]),
    )
    .map((parts): Tree => ({ is: 'sequence', parts })),
)

/** With every assertion taken as passable, as the library's `empty-match` takes them. */
export function canBeEmpty(node: Tree): boolean {
  if (node.is === 'sequence') return node.parts.every(canBeEmpty)
  if (node.is === 'choice') return node.parts.some(canBeEmpty)
  if (node.is === 'repeat') return /^([*?]|\{0)/.test(node.times) || canBeEmpty(node.body)
  if (node.is === 'group') return canBeEmpty(node.body)
  if (node.is === 'backreference') return canBeEmpty(node.body) && canBeEmpty(node.between)
  return node.is === 'assertion' || node.is === 'look'
}

const pools = new Map<string, string[][]>()

function atomsFor(flags: string, fenced: boolean): string[][] {
  const known = pools.get(flags + fenced)
  if (known) return known
  const sets = flags.includes('v')
  const unicode = sets || flags.includes('u')
  const usable = (atom: string) => !hostIsWrong(atom, flags) && !(fenced && new RegExp(atom, flags).test(FENCE))
  const made = [
    [...COMMON, ...(unicode ? UNICODE : LEGACY), ...(sets ? SETS : [])].filter(usable),
    [...COMMON_LONG, ...(unicode ? [] : LEGACY_LONG), ...(sets ? SETS_LONG : [])].filter(usable),
  ]
  pools.set(flags + fenced, made)
  return made
}

export interface Spelling {
  fenced?: boolean
  greedyOnly?: boolean
  mayBeEmpty?: boolean
}

export function render(draft: Draft, { fenced = false, greedyOnly, mayBeEmpty }: Spelling = {}) {
  const { tree, flags, anchor, anchorFirst } = draft
  const [atoms, longAtoms] = atomsFor(flags, fenced)
  const from = (choices: string[], pick: number) => choices[pick % choices.length]
  let groups = 0

  const spell = (node: Tree): string => {
    switch (node.is) {
      case 'atom':
        return safeForHost(from(atoms, node.pick), flags)
      case 'long atom':
        return from(longAtoms, node.pick)
      case 'assertion':
        return from(ASSERTIONS, node.pick)
      case 'sequence':
        return node.parts.map(spell).join('')
      case 'choice':
        return `(?:${node.parts.map(spell).join('|')})`
      case 'repeat': {
        const body = node.body.is === 'atom' ? spell(node.body) : `(?:${spell(node.body)})`
        return `${body}${node.times}${node.lazy && !greedyOnly ? '?' : ''}`
      }
      case 'group':
        return `(${node.named ? `?<g${groups++}>` : ''}${spell(node.body)})`
      case 'look':
        return `${LOOKS[node.pick]}${spell(node.body)})`
      case 'backreference': {
        const name = `g${groups++}`
        return `(?<${name}>${spell(node.body)})${spell(node.between)}\\k<${name}>`
      }
    }
  }

  const parts = mayBeEmpty || !canBeEmpty(tree) ? [tree] : anchorFirst ? [anchor, tree] : [tree, anchor]
  return { regex: spell({ is: 'sequence', parts }), flags }
}
