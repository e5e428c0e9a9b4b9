// moo's rules and its `next()` loop. The same code drives `spanlex/moo`. A token's type is its kind, after a letter.

import type * as Moo from 'moo'
import { JoiningChecksum, type OnToken } from '../checksum.js'
import { type Contender, contender, sink } from '../measure.js'
import { type Action, moveCount, reportedKind } from './action.js'
import type { Entry, Plan } from './plan.js'

export type MooApi = Pick<typeof Moo, 'states' | 'keywords'>

const SKIPPED = 'skipped'

function typeOf(action: Action): string {
  const kind = reportedKind(action)
  return kind === undefined ? SKIPPED : `k${kind}`
}

/** `moo.keywords`, wrapped as its manual shows where case is ignored. */
function keywordTypes(moo: MooApi, entries: Entry[]): Moo.TypeMapper | undefined {
  const table = (ignoreCase: boolean): Moo.TypeMapper | undefined => {
    const words: Record<string, string[]> = {}
    for (const { keywords, action } of entries) {
      if (keywords?.ignoreCase !== ignoreCase) continue
      words[typeOf(action)] ??= []
      words[typeOf(action)].push(...keywords.words.map((word) => (ignoreCase ? word.toLowerCase() : word)))
    }
    return Object.keys(words).length > 0 ? moo.keywords(words) : undefined
  }
  const [exact, folded] = [table(false), table(true)]
  if (!folded) return exact
  return exact ? (text) => exact(text) ?? folded(text.toLowerCase()) : (text) => folded(text.toLowerCase())
}

/** A moo rule has an option for one change of state. Those before it are made from its `value` hook. */
function moves(action: Action, lexer: () => Moo.Lexer): Moo.Rule {
  const [from, next, push] = [action.from, action.next, action.push].map((mode) =>
    mode === undefined ? undefined : `m${mode}`,
  )
  const last: Moo.Rule = push ? { push } : next ? { next } : action.pop ? { pop: 1 } : {}
  if (moveCount(action) <= 1) return last
  const pops = (action.pop ?? 0) - (last.pop ?? 0)
  const value = (text: string): string => {
    if (from) lexer().setState(from)
    for (let i = 0; i < pops; i++) lexer().popState()
    if (next && push) lexer().setState(next)
    return text
  }
  return { ...last, value }
}

function ruleOf(moo: MooApi, entry: Entry, entries: Entry[]): Moo.Rule {
  const rule: Moo.Rule = { match: entry.literals ?? new RegExp(entry.source), lineBreaks: entry.lineBreaks }
  const hosted = entries.filter((other) => other.keywords?.host === entry.source)
  if (hosted.length > 0) rule.type = keywordTypes(moo, hosted)
  return rule
}

export interface MooScanner {
  lexer: Moo.Lexer
  /** The kind of each token type that is not skipped. */
  kinds: Map<string, number>
}

/**
 * The keys of moo's rules are its types and cannot repeat, while a plan may return to a kind. So each entry has a type
 * of its own, and a skipped one is known by its first letter.
 */
export function mooScanner(moo: MooApi, plan: Plan): MooScanner {
  const kinds = new Map<string, number>()
  for (let kind = 0; kind <= plan.errorKind; kind++) kinds.set(`k${kind}`, kind)
  const state = (entries: Entry[]): Moo.Rules => {
    const rules: Moo.Rules = {}
    const taken = new Set<string>()
    entries.forEach((entry, i) => {
      if (entry.keywords) return
      // In moo's table of one-character literals a later rule would replace an earlier one.
      const literals = entry.literals?.filter((literal) => !taken.has(literal))
      if (literals?.length === 0) return
      for (const literal of literals ?? []) taken.add(literal)
      const type = `${typeOf(entry.action)}_${i}`
      rules[type] = { ...ruleOf(moo, { ...entry, literals }, entries), ...moves(entry.action, () => lexer) }
      const kind = reportedKind(entry.action)
      if (kind !== undefined) kinds.set(type, kind)
    })
    // Unlike `moo.fallback`, a last rule for any character leaves moo its fast paths.
    rules[`k${plan.errorKind}`] = { match: /[\s\S]/, lineBreaks: true }
    return rules
  }
  const states = Object.fromEntries(plan.modes.map((entries, mode) => [`m${mode}`, state(entries)]))
  const lexer: Moo.Lexer = moo.states(states, `m${plan.start}`)
  return { lexer, kinds }
}

export function isSkipped(token: Moo.Token): boolean {
  return token.type?.charCodeAt(0) === SKIPPED.charCodeAt(0)
}

/** The timed loop takes each token and keeps none, which is the least that a parser does. */
export function mooContender(name: string, moo: MooApi, plan: Plan, texts: string[], onToken?: OnToken): Contender {
  const { lexer, kinds } = mooScanner(moo, plan)
  const run = (): void => {
    for (const text of texts) {
      lexer.reset(text)
      for (let token = lexer.next(); token; token = lexer.next()) sink.last = token
    }
  }
  return contender(name, run, () => {
    const sum = new JoiningChecksum(plan.errorKind, onToken)
    for (const text of texts) {
      for (const token of lexer.reset(text)) {
        if (!isSkipped(token))
          sum.add(kinds.get(token.type ?? '') ?? -1, token.offset, token.offset + token.text.length)
      }
      sum.endInput(plan.endKinds[Number(lexer.save().state.slice(1))], text.length)
    }
    return sum.toString()
  })
}
