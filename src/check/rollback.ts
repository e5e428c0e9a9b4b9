// Finds the rules that can read any distance past a match and then fail, so that many tokens are read twice.
//
// In the DFA that is a loop of states that comes after a match, reports none itself, and leads to a dead end. Most specs
// have such loops, and most cost nothing: they fail only at the end of the input, as an unclosed comment does, or only on
// text that is an error anyway. So a loop counts only with an input that goes round it, fails on a character, and is then
// read without error as a token or more for each turn.

import { ACTION_MASK, FIRST_RULE_ACTION, RESUME_ACTION, STATE_SHIFT, TEST_ACTION } from '../table/layout.js'
import type { Action, Automaton, Grammar } from '../table/types.js'
import { type Letter, lettersOf } from './search.js'

export interface Rollback {
  readonly mode: number
  /** The kind of the rule that fails. */
  readonly kind: number
  readonly example: string
}

type Word = readonly Letter[]

/** The last step of a shortest way to a state. */
interface Step {
  readonly state: number
  readonly letter?: Letter
  readonly before?: Step
}

const TURNS = 4
/** In cells read. Past it, the other loops are not looked at. */
const BUDGET = 5_000_000

function wordOf(last: Step): Word {
  const word: Letter[] = []
  for (let step: Step | undefined = last; step?.letter; step = step.before) word.push(step.letter)
  return word.reverse()
}

class Finder {
  private readonly letters: Word
  private left = BUDGET

  constructor(
    private readonly grammar: Grammar,
    private readonly automaton: Automaton,
  ) {
    const seen = new Set<number>()
    this.letters = lettersOf(automaton.alphabet).filter(({ index }) => seen.size !== seen.add(index).size)
  }

  private cell(state: number, column: number): number {
    this.left--
    return this.automaton.cell(state, column)
  }

  private ruleOf(cell: number): Action | undefined {
    const id = cell & ACTION_MASK
    return id >= FIRST_RULE_ACTION && id < TEST_ACTION ? this.grammar.actions[id] : undefined
  }

  /** All the states that the first steps lead to, by the cells that `follows` allows. Shortest first. */
  private spread(firsts: readonly Step[], follows: (cell: number) => boolean): Map<number, Step> {
    const steps = new Map<number, Step>()
    for (const step of firsts) if (!steps.has(step.state)) steps.set(step.state, step)
    for (const before of steps.values()) {
      for (const step of this.after(before, follows)) if (!steps.has(step.state)) steps.set(step.state, step)
    }
    return steps
  }

  private after(before: Step, follows: (cell: number) => boolean): Step[] {
    return this.letters.flatMap((letter) => {
      const cell = this.cell(before.state, letter.index)
      return cell >>> STATE_SHIFT && follows(cell) ? { state: cell >>> STATE_SHIFT, letter, before } : []
    })
  }

  /** The longest match from `start`, as the scanner finds it. */
  private match(word: Word, start: number, mode: number): { rule?: Action; end: number } {
    const { classes, contexts, contextOf } = this.automaton.alphabet
    let state = this.automaton.starts[mode * contexts + (start && contextOf[word[start - 1].index])]
    let found: { rule?: Action; end: number } = { end: start }
    for (let at = start, mark = at; state && at <= word.length; at++) {
      const cell = this.cell(state, word[at]?.index ?? classes)
      const rule = this.ruleOf(cell)
      if (rule) found = { rule, end: at - rule.back }
      if ((cell & ACTION_MASK) === TEST_ACTION) mark = at
      if ((cell & ACTION_MASK) === RESUME_ACTION) at = mark - 1
      state = cell >>> STATE_SHIFT
    }
    return found
  }

  /** Whether the word, up to its last letter, is that many tokens with no error. It stops at a pop or a peek. */
  private isTokens(word: Word, first: number, least: number): boolean {
    let count = 0
    for (let at = 0, mode = first; at < word.length - 1; count++) {
      const { rule, end } = this.match(word, at, mode)
      if (!rule || rule.peek || rule.until || rule.extend || (rule.pops && rule.next < 0 && rule.push < 0)) return false
      mode = rule.push >= 0 ? rule.push : rule.next >= 0 ? rule.next : mode
      at = end
    }
    return count >= least
  }

  /** The rollbacks of the loops through the state that `way` leads to. */
  private through(way: Step, mode: number): Rollback[] {
    const { state } = way
    const ahead = [...this.spread([{ state }], isSilent).values()]
    const fatal = (step: Step): Letter | undefined => this.letters.find(({ index }) => !this.cell(step.state, index))
    const last = ahead.find(fatal)
    if (!last) return []
    const ending = [...wordOf(last), fatal(last) as Letter]
    for (const turn of ahead.flatMap((step) => this.after(step, isSilent).filter((next) => next.state === state))) {
      if (this.left < 0) break
      const word = [...wordOf(way), ...new Array<Word>(TURNS).fill(wordOf(turn)).flat(), ...ending]
      if (!this.isTokens(word, mode, TURNS)) continue
      const example = word.map(({ codePoint }) => String.fromCodePoint(codePoint)).join('')
      const columns = [...this.letters.map(({ index }) => index), this.automaton.alphabet.classes]
      const rules = ahead.flatMap((step) =>
        columns.flatMap((column) => this.ruleOf(this.cell(step.state, column)) ?? []),
      )
      return [...new Set(rules.map(({ kind }) => kind))].map((kind) => ({ mode, kind, example }))
    }
    return []
  }

  inMode(mode: number): Rollback[] {
    const { starts, alphabet } = this.automaton
    const { left } = this
    const isMatch = (cell: number): boolean => this.ruleOf(cell) !== undefined
    const all = this.spread([{ state: starts[mode * alphabet.contexts] }], (cell) => isSilent(cell) || isMatch(cell))
    const past = this.spread(
      [...all.values()].flatMap((step) => this.after(step, isMatch)),
      isSilent,
    )
    // So far the work was in proportion to the table.
    this.left = left
    return [...past.values()].flatMap((way) => (this.left < 0 ? [] : this.through(way, mode)))
  }
}

function isSilent(cell: number): boolean {
  return !(cell & ACTION_MASK)
}

/** The automaton must be dense. */
export function rollbacks(grammar: Grammar, automaton: Automaton): Rollback[] {
  const finder = new Finder(grammar, automaton)
  return grammar.modes.flatMap((_, mode) => finder.inMode(mode))
}
