// The text of a race, and where the lexers first disagree on it.

import type { Lexer } from 'spanlex'
import { clip, nameLabel, visible } from './labels.js'

/** What may stand between two copies, best first. */
const JOINTS = ['\n', ' ', '']

/** Copies that run into each other are another text: a comment at the end of one would take all the rest. */
export function repeated(lexer: Lexer, sample: string, length: number): { copies: number; joined: string } {
  const tokensOf = (text: string) => [...lexer.tokenize(text, { unmatched: 'token', keepSkipped: true })]
  const show = (text: string, from: number): string =>
    tokensOf(text)
      .filter(({ start, end }) => end > from && end > start)
      .map(({ type, end }) => `${type} ${end - from}`)
      .join()
  const errorsIn = (text: string): number => tokensOf(text).filter(({ type }) => type === '$error').length
  const keepsTokens = (joint: string): boolean => {
    const two = sample + joint + sample
    return show(two, two.length - sample.length) === show(sample, 0) && errorsIn(two) <= 2 * errorsIn(sample)
  }
  const copies = Math.ceil(length / sample.length)
  const joint = copies === 1 || sample.endsWith('\n') ? '' : (JOINTS.find(keepsTokens) ?? '\n')
  return { copies, joined: Array(copies).fill(sample).join(joint) }
}

/** The kind, start and end of each token that a lexer gave. */
export class TokenLog {
  private readonly numbers: number[] = []

  readonly add = (kind: number, start: number, end: number): void => {
    this.numbers.push(kind, start, end)
  }

  at(index: number): number[] {
    return this.numbers.slice(3 * index, 3 * index + 3)
  }
}

export function firstDifference(logs: Record<string, TokenLog>, types: readonly string[], text: string): string {
  const all = Object.values(logs)
  let index = 0
  while (all[0].at(index).length && all.every((log) => String(log.at(index)) === String(all[0].at(index)))) index++
  const lines = text.slice(0, Math.min(...all.map((log) => log.at(index)[1] ?? text.length))).split('\n')
  const findings = Object.entries(logs).map(([name, log]) => {
    const [kind, start, end] = log.at(index)
    if (kind === undefined) return `${name}: no more tokens`
    const shown = JSON.stringify(visible(clip(text.slice(start, end), 40)))
    return `${name}: ${nameLabel(types[kind] ?? '?')} ${shown}, span ${start}–${end}`
  })
  const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`
  return [`the lexers first differ at ${place}.`, ...findings].join('\n')
}
