// The diagnostics about single patterns: host patterns and dead alternatives.

import type { Diagnostic, Strategy } from '../contract/spec.js'
import { caret, diagnostic } from '../spec/diagnostics.js'
import type { FlatPattern } from '../spec/flat.js'
import { Fragments, STANDARD_FRAGMENTS } from '../spec/fragments.js'
import type { Fields } from '../spec/shape.js'
import { type Alternative, exampleThrough, findAlive, markAlternatives } from './alternatives.js'
import type { Budget } from './search.js'
import { showExample, showRegex } from './show.js'

export function hostPatterns(patterns: readonly FlatPattern[]): Diagnostic[] {
  return patterns.flatMap(({ parsed: { host }, source, place }) => {
    if (!host) return []
    const message = `${host.name} needs the host's RegExp, so the lexer cannot stream or be saved, and may not take linear time; use a mode, "until" or "extend"`
    return diagnostic('warning', 'host-pattern', message + caret(source, host.index), place)
  })
}

interface Expansion {
  readonly name: string
  readonly text: string
}

/** The text that each fragment leaves in a pattern, longest first. */
function expansionsOf(given: Fields): Expansion[] {
  const fragments = new Fragments(given, () => {})
  return Object.keys({ ...STANDARD_FRAGMENTS, ...given })
    .filter((name) => !/[()]/.test(name))
    .map((name) => ({ name, text: fragments.expand({ source: `(?&${name})`, flags: '' }).source }))
    .sort((a, b) => b.text.length - a.text.length)
}

function memoize<K, V>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>()
  return (key) => known.get(key) ?? (known.set(key, make(key)).get(key) as V)
}

/** An alternative in a fragment is reported once, at the fragment, and only if it is dead in every use. */
export function deadAlternatives(
  patterns: readonly FlatPattern[],
  given: Fields,
  strategy: Strategy,
  budget: Budget,
): Diagnostic[] {
  const found: Diagnostic[] = []
  const uses = patterns.flatMap((pattern) => {
    if (pattern.isLiteral || !pattern.source.includes('|')) return []
    const { marked, alternatives } = markAlternatives(pattern.parsed)
    const { host } = pattern.parsed
    const isKnown = !host && (!alternatives.length || findAlive(marked, alternatives, strategy, budget))
    if (!isKnown && !host) {
      const message =
        'the pattern is too large to analyse fully, so its alternatives were not checked; smaller counts may help'
      found.push(diagnostic('warning', 'incomplete', message, pattern.place))
    }
    return { pattern, alternatives, isKnown }
  })

  const dead = uses.flatMap(({ pattern, alternatives, isKnown }) =>
    alternatives
      .filter(({ isAlive, outer }) => isKnown && !isAlive && outer?.isAlive !== false)
      .map((alternative) => ({ pattern, alternative })),
  )
  const expansions = dead.length ? expansionsOf(given) : []
  const reported = new Set<string>()
  const groupOf = memoize((sources: readonly string[]) => sources.join('|'))
  const usedBy = memoize(({ source }: FlatPattern) => expansions.filter(({ text }) => source.includes(text)))

  for (const { pattern, alternative } of dead) {
    const { sources, index } = alternative
    const used = usedBy(pattern)
    const home = used.findLast(({ text }) => text.includes(groupOf(sources)))
    if (home) {
      const isSame = (other: Alternative): boolean =>
        other.index === index && groupOf(other.sources) === groupOf(sources)
      const isUsed = uses.some(
        (use) =>
          usedBy(use.pattern).includes(home) &&
          (!use.isKnown || use.alternatives.some((other) => other.isAlive && isSame(other))),
      )
      const key = `${index} ${home.name} ${groupOf(sources)}`
      if (isUsed || !Object.hasOwn(given, home.name) || reported.size === reported.add(key).size) continue
    }
    const written = used.reduce(
      (text, { name, text: full }) => text.replaceAll(full, () => `(?&${name})`),
      sources[index],
    )
    const example = exampleThrough(pattern.parsed, alternative, budget)
    const subject = `alternative ${index + 1}, ${showRegex(written)}, ${home ? `of fragment "${home.name}" ` : ''}`
    const why = example
      ? `: on ${showExample(example)} the regex prefers another way to match; put it earlier, or remove it`
      : '; remove it'
    const place = home ? { ...pattern.place, path: ['fragments', home.name] } : pattern.place
    found.push({
      ...diagnostic('warning', 'dead-alternative', `${subject}is never taken${why}`, place),
      ...(example && { example: example.text }),
    })
  }
  return found
}
