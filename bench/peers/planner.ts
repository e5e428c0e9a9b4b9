// Turns a longest-match grammar into rules for lexers that take the first match, as their users do by hand.
//
// The input is lexed once by longest match, which gives the winner at each token. A `peek` that only goes to another
// mode is folded away: the rule that then wins there is copied into the mode that peeked, so no peer pays for an empty
// token. The order is learnt in a second pass: where several entries match, the winner must come first. Within those
// constraints the commonest entries go first, which is the best order that a peer could be given.

import type { CharSet } from 'refa'
import { modeAfter, moveCount, movesAlike } from './action.js'
import { entriesAsWritten, groupedEntries } from './entries.js'
import type { Grammar } from './grammar.js'
import { parseLiteral, range, Unsupported } from './pattern.js'
import { type Entry, indexByFirst, isSingleCharacters, type Plan } from './plan.js'
import { regexSource } from './regex-source.js'

interface Rule {
  id: number
  entry: Entry
  regex: RegExp
}

/** An entry of a mode, or one that is reached from the mode by `peeks`, and the places where it wins. */
interface Choice {
  entry: Entry
  peeks: Entry[]
  texts: string[]
  offsets: number[]
}

interface Candidate {
  entry: Entry
  regex: RegExp
  wins: number
  after: Set<Candidate>
}

const ANY_UNIT = regexSource({ type: 'set', set: range(0, 0xffff) })

function isFoldable({ action }: Entry): boolean {
  return action.peek === true && action.next !== undefined && moveCount(action) === 1
}

/** A peek that stays is an empty token, which the peer skips. */
function withoutText(entry: Entry): Entry {
  if (!entry.action.peek) return entry
  return { ...entry, action: { ...entry.action, skip: true }, source: `(?=${entry.source})`, literals: undefined }
}

/** The entry of mode `from`, as one of mode `into`. */
function moved(entry: Entry, from: number, into: number): Entry {
  const next = entry.action.pop ? entry.action.next : (entry.action.next ?? from)
  const action = { ...entry.action, next: next === into && !entry.action.pop ? undefined : next }
  return { ...entry, action }
}

/** moo refuses backreferences, so a rule with `until` gets an entry for each text that opens it. */
function closed(entry: Entry, opener: string): Entry {
  const [start, end] = [opener, entry.action.until?.join(opener) ?? ''].map((text) =>
    regexSource(parseLiteral(text, false)),
  )
  return { ...entry, source: `${start}${ANY_UNIT}*?${end}`, lineBreaks: true, literals: undefined, keywords: undefined }
}

function endOf(closer: string, text: string, from: number): number {
  const at = text.indexOf(closer, from)
  if (at < 0) throw new Unsupported('a token with `until` is never closed')
  return at + closer.length
}

/** Its RegExp's `lastIndex` is left at the end of the match. */
function longestAt(rules: Rule[], text: string, at: number): Rule | undefined {
  let winner: Rule | undefined
  for (const rule of rules) {
    rule.regex.lastIndex = at
    if (rule.regex.test(text) && rule.regex.lastIndex > (winner?.regex.lastIndex ?? at)) winner = rule
  }
  return winner
}

function choicesIn(modes: Entry[][], start: number, texts: string[]): Choice[][] {
  const rules = modes.map((entries) =>
    entries.map((entry, id) => ({ id, entry, regex: new RegExp(entry.source, 'y') })),
  )
  const indexes = rules.map(indexByFirst)
  const choices = rules.map((own) => {
    const kept = own.filter(({ entry }) => !isFoldable(entry))
    return new Map(
      kept.map(({ id, entry }): [string, Choice] => [`${id}`, { entry, peeks: [], texts: [], offsets: [] }]),
    )
  })
  for (const text of texts) {
    const stack: number[] = []
    for (let at = 0, mode = start; at < text.length; ) {
      const home = mode
      const peeks: Entry[] = []
      let key = ''
      let winner = longestAt(indexes[mode][text.charCodeAt(at)], text, at)
      for (; winner && isFoldable(winner.entry); winner = longestAt(indexes[mode][text.charCodeAt(at)], text, at)) {
        peeks.push(winner.entry)
        key += `${winner.id} `
        mode = modeAfter(winner.entry.action, mode, stack)
      }
      if (!winner) {
        if (peeks.length > 0) throw new Unsupported('a peek leads to text that no rule matches')
        at++
        continue
      }
      const { action } = winner.entry
      const opener = action.until && text.slice(at, winner.regex.lastIndex)
      key += opener ? `${winner.id}:${opener}` : winner.id
      const choice = choices[home].get(key) ?? {
        entry: moved(opener ? closed(winner.entry, opener) : winner.entry, mode, home),
        peeks,
        texts: [],
        offsets: [],
      }
      choices[home].set(key, choice)
      choice.texts.push(text)
      choice.offsets.push(at)
      if (mode !== home && action.pop && stack.length === 0) choice.entry.action.from = mode
      mode = modeAfter(action, mode, stack)
      if (!action.peek) at = winner.regex.lastIndex
      if (opener) at = endOf(action.until?.join(opener) ?? '', text, at)
    }
  }
  return choices.map((found) => [...found.values()])
}

/** The entry, for where its peeks match too. A peek that takes any character says nothing. */
function guarded({ entry, peeks }: Choice): Entry {
  const guards = peeks.filter(({ source }) => source !== ANY_UNIT).map(({ source }) => `(?=${source})`)
  return guards.length === 0
    ? entry
    : { ...entry, source: `${guards.join('')}(?:${entry.source})`, literals: undefined, keywords: undefined }
}

function learn(choices: Choice[], entryOf: (choice: Choice) => Entry): Candidate[] {
  // Two ways to the same rule are one candidate.
  const byEffect = new Map<string, Candidate>()
  const winners = choices.map((choice) => {
    const entry = withoutText(entryOf(choice))
    const { kind, skip, more, from, pop, next, push } = entry.action
    const key = JSON.stringify([entry.source, kind, skip, more, from, pop, next, push])
    const candidate = byEffect.get(key) ?? {
      entry,
      regex: new RegExp(entry.source, 'y'),
      wins: 0,
      after: new Set<Candidate>(),
    }
    byEffect.set(key, candidate)
    return candidate
  })
  const index = indexByFirst([...byEffect.values()])
  choices.forEach(({ texts, offsets }, c) => {
    winners[c].wins += offsets.length
    offsets.forEach((at, i) => {
      for (const other of index[texts[i].charCodeAt(at)]) {
        if (other === winners[c] || other.after.has(winners[c])) continue
        other.regex.lastIndex = at
        if (other.regex.test(texts[i])) other.after.add(winners[c])
      }
    })
  })
  return [...byEffect.values()]
}

/** Gives `undefined` if two candidates must each come before the other. */
function order(candidates: Candidate[]): Entry[] | undefined {
  // moo looks up leading one-character literals in a table and runs no regex for them.
  const shares = (a: Entry, b: Entry): boolean =>
    a !== b && a.first.some(([min, max]) => b.first.some(([low, high]) => low <= max && min <= high))
  const leads = ({ entry }: Candidate): boolean =>
    isSingleCharacters(entry) && !candidates.some((other) => shares(entry, other.entry))
  const placed = new Set<Entry>()
  const entered = new Set<Candidate>()
  const place = (candidate: Candidate): boolean => {
    if (placed.has(candidate.entry)) return true
    if (entered.has(candidate)) return false
    entered.add(candidate)
    if (![...candidate.after].every(place)) return false
    placed.add(candidate.entry)
    return true
  }
  const wanted = [...candidates.filter(leads), ...candidates.toSorted((a, b) => b.wins - a.wins)]
  return wanted.every(place) ? [...placed] : undefined
}

/** Words can be looked up only after a host that is in this mode too, and changes the mode as they do. */
function withLookUps(entries: Entry[]): Entry[] {
  return entries.map((entry) => {
    const host = entries.find(({ source }) => source === entry.keywords?.host)
    return host && movesAlike(host.action, entry.action) ? entry : { ...entry, keywords: undefined }
  })
}

function orderedEntries(choices: Choice[]): Entry[] {
  const entries = order(learn(choices, ({ entry }) => entry)) ?? order(learn(choices, guarded))
  if (!entries) throw new Unsupported('no order of first-match rules gives the longest matches here')
  return withLookUps(entries)
}

/** ASCII, and the other UTF-16 units of the texts. */
function alphabetOf(texts: string[]): CharSet {
  const seen = new Uint8Array(0x10000)
  for (const text of texts) for (let i = 0; i < text.length; i++) seen[text.charCodeAt(i)] = 1
  return range(0, 0x7f).union([...seen.keys()].filter((unit) => seen[unit]).map((unit) => ({ min: unit, max: unit })))
}

/** The plan is right for `texts`, and perhaps for no other input. spanlex has lexed them, so no peeks go round for ever. */
export function planFor(grammar: Grammar, texts: string[]): Plan {
  const { start, errorKind, endKinds, strategy } = grammar
  if (strategy === 'posix') throw new Unsupported("a RegExp does not take its longest match, as strategy 'posix' asks")
  const shared = { start, errorKind, endKinds }
  if (strategy === 'first' && grammar.modes.flat().some(({ action }) => action.until)) {
    throw new Unsupported("the benchmark does not translate `until` under strategy 'first'")
  }
  if (strategy === 'first')
    return { ...shared, modes: grammar.modes.map((rules) => entriesAsWritten(rules).map(withoutText)) }
  const alphabet = alphabetOf(texts)
  const modes = grammar.modes.map((rules) => groupedEntries(rules, alphabet))
  return { ...shared, modes: choicesIn(modes, start, texts).map(orderedEntries) }
}
