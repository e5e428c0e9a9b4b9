// Compares what one run of a lexer reports with what is expected, as it arrives, and throws at the first difference.

import type { LexFailure } from '../../src/contract/errors.js'
import type { Token, Tokens } from '../../src/contract/tokens.js'
import type { Interner } from '../../src/index.js'
import type { Expected, ExpectedError, ExpectedToken } from './expected.js'

export class Mismatch extends Error {}

/** JSON in ASCII, so that marks, lone surrogates and look-alikes can be read and pasted. */
export function show(value: unknown): string {
  const json = JSON.stringify(value, (_, part) => {
    if (part instanceof RegExp) return { regex: part.source, flags: part.flags }
    return part instanceof Uint8Array ? [...part] : part
  })
  return String(json).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

export const clip = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, most / 2)} ... ${text.slice(-most / 2)}` : text

export function differ(what: string, expected: unknown, actual: unknown): never {
  throw new Mismatch(`${what}\n  expected ${clip(show(expected), 400)}\n  actual   ${clip(show(actual), 400)}`)
}

export function sameToken(want: Token | undefined, got: Token | undefined): boolean {
  if (!want || !got) return want === got
  const sameSpan = want.type === got.type && want.start === got.start && want.end === got.end
  return (
    sameSpan && want.text === got.text && want.value === got.value && want.line === got.line && want.col === got.col
  )
}

export class Verifier {
  isStream = false
  hasFailed = false
  failure?: LexFailure
  private seen = 0

  /** A spec without modes has one mode whose name is the library's to choose, so `modes` is then false. */
  constructor(
    private readonly expected: Expected,
    private readonly types: readonly string[],
    private readonly modes: boolean,
    private readonly names: Interner,
  ) {}

  token(got: Token): ExpectedToken {
    const want = this.expected.tokens[this.seen]
    if (!sameToken(want, got)) differ(`token ${this.seen}`, want, got)
    this.seen++
    return want
  }

  /** Reads a batch as objects, as spans and as arrays. */
  batch(tokens: Tokens): void {
    const { kinds, starts, ends } = tokens.toArrays()
    let i = 0
    for (const token of tokens) {
      const want = this.token(token)
      if (this.types[kinds[i]] !== want.type || starts[i] !== want.start || ends[i] !== want.end)
        differ(`toArrays at token ${this.seen - 1}`, want, [kinds[i], starts[i], ends[i]])
      i++
    }
    const live = [tokens.kinds, tokens.starts, tokens.ends]
    for (const [which, array] of [kinds, starts, ends].entries()) {
      if (live[which].length !== i || array.some((value, at) => value !== live[which][at]))
        differ('kinds, starts and ends', [...array], [...live[which]])
    }
    if (i !== tokens.length || i !== kinds.length) differ('length', i, [tokens.length, kinds.length])

    this.columns(tokens, this.expected.tokens.slice(this.seen - i, this.seen))

    // Backwards, because positions and texts are made on demand and must not depend on the order of asking.
    const stride = 1 + (i >> 5)
    for (let at = i - 1; at >= 0; at -= stride) this.span(tokens, at, this.expected.tokens[this.seen - i + at])
  }

  /** Reads the tokens and each of their groups in bulk. */
  private columns(tokens: Tokens, wanted: ExpectedToken[]): void {
    const { names } = this
    for (const name of [undefined, ...new Set(wanted.flatMap(({ groups }) => Object.keys(groups ?? {})))]) {
      const column = name === undefined ? tokens : tokens.column(name)
      const [numbers, ids] = [column.numbers(), names.ids(column)]
      wanted.forEach((token, i) => {
        if (name === undefined && i % (1 + (wanted.length >> 5))) return
        const text = name === undefined ? token.text : token.groups?.[name]
        const [start, end] = name === undefined ? [token.start, token.end] : (token.groupSpans[name] ?? [-1, -1])
        const number = name === undefined || text?.trim() ? Number(text) : Number.NaN
        const want = [text, text, start, end, number]
        const got = [
          column.text(i),
          ids[i] < 0 ? undefined : names.text(ids[i]),
          column.start(i),
          column.end(i),
          numbers[i],
        ]
        if (want.some((value, at) => !Object.is(value, got[at])))
          differ(`column ${name} of ${show(token.text)}`, want, got)
      })
    }
  }

  private span(tokens: Tokens, i: number, want: ExpectedToken): void {
    const got = { type: tokens.type(i), text: tokens.text(i), start: tokens.start(i), end: tokens.end(i) }
    const whole = { ...got, ...tokens.position(i), value: want.value }
    if (!sameToken(want, whole) || this.types[tokens.kind(i)] !== want.type) differ(`span ${i}`, want, whole)
    if (!Object.is(tokens.number(i), Number(want.text))) differ(`number ${i}`, want.text, tokens.number(i))
    const interned = this.names.text(this.names.id(tokens, i))
    if (interned !== want.text) differ(`interned text of ${i}`, want.text, interned)
    const { line, col } = tokens.endPosition(i)
    // A stream can hand a CR over before it knows whether an LF follows.
    const mayBeEarly = this.isStream && want.text.endsWith('\r') && line === want.endPosition.line + 1 && col === 1
    if (!mayBeEarly && (line !== want.endPosition.line || col !== want.endPosition.col))
      differ(`end of ${i}`, want, { line, col })
    const groups = tokens.groups(i)
    if ((groups || want.groups) && show(groups) !== show(want.groups))
      differ(`groups of ${show(got)}`, want.groups, groups)
  }

  ended(last?: { mode: string; stack: readonly string[] }): void {
    const { tokens, error } = this.expected
    if (this.seen < tokens.length || error) differ(`token ${this.seen}`, tokens[this.seen] ?? error, 'the end')
    const [want, got] = [this.expected, last].map((place) => [...(place?.stack ?? []), place?.mode])
    if (this.modes && last && show(want) !== show(got)) differ('last stack and mode', want, got)
  }

  failed({ code, offset, line, col, mode, failure }: ExpectedError & { failure?: LexFailure }): void {
    this.hasFailed = true
    this.failure = failure
    const { tokens, error } = this.expected
    // Endless peeks may be stopped in any of their modes.
    const got = { code, offset, line, col, mode: this.modes && code !== 'limit' ? mode : error?.mode }
    if (this.seen < tokens.length || show(got) !== show(error)) differ('error', tokens[this.seen] ?? error, got)
    if (!failure) return
    const isSound = code === 'unmatched' && failure.offset > offset && failure.rules.length > 0
    const place = this.expected.positionOf(failure.offset)
    if (!isSound || failure.line !== place?.line || failure.col !== place.col)
      differ('place of the failure', place, failure)
  }
}
