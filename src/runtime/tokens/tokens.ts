import type { Position, Token, TokenArrays, Tokens } from '../../contract/tokens.js'
import { MAX_BACK } from '../../table/actions.js'
import { PAGE_BITS, PAGE_MASK } from '../../table/memory.js'
import type { Action } from '../../table/types.js'
import { Source } from '../text/source.js'
import { actionAt, endAt, startAt } from './packing.js'
import type { Page } from './pages.js'
import type { Program } from './program.js'
import { Spans } from './spans.js'

/** `base` is the offset of the source in its stream. */
export function makeToken(
  program: Program,
  source: Source,
  id: number,
  start: number,
  end: number,
  base: number,
): Token {
  const value = program.values[id]
  const { lines } = source
  const text = source.slice(start, end)
  const col = lines.seek(start)
  const { line } = lines
  return {
    type: program.names[id],
    text,
    value: value === undefined ? text : value(text),
    start: base + start,
    end: base + end,
    line,
    col,
  }
}

/** Not inline: once a loop reads two fields of a token, V8 shares their `${index}` and makes that string on every turn. */
function noToken(index: number, length: number): RangeError {
  return new RangeError(`No token ${index} among ${length}`)
}

const groupPatterns = new WeakMap<Action, RegExp>()

export class TokenList implements Tokens {
  readonly length: number
  private readonly pages: readonly Page[]
  private readonly first: number
  private readonly fronts: Spans['fronts']

  constructor(
    private readonly program: Program,
    private readonly source: Source,
    spans: Spans,
    readonly mode: string,
    private readonly base: number,
  ) {
    this.length = spans.length
    this.pages = spans.pages
    this.first = spans.first
    this.fronts = spans.fronts
  }

  /** Where a token is in the pages. */
  private slot(index: number): number {
    if (index >>> 0 !== index || index >= this.length) throw noToken(index, this.length)
    return this.first + index
  }

  private action(index: number): number {
    const slot = this.slot(index)
    return actionAt(this.pages[slot >> PAGE_BITS], slot & PAGE_MASK)
  }

  private from(index: number): number {
    const slot = this.slot(index)
    return startAt(this.pages[slot >> PAGE_BITS], slot & PAGE_MASK)
  }

  private to(index: number): number {
    const slot = this.slot(index)
    return endAt(this.pages[slot >> PAGE_BITS], slot & PAGE_MASK)
  }

  kind(index: number): number {
    return this.program.kinds[this.action(index)]
  }

  type(index: number): string {
    return this.program.names[this.action(index)]
  }

  start(index: number): number {
    return this.base + this.from(index)
  }

  end(index: number): number {
    return this.base + this.to(index)
  }

  text(index: number): string {
    return this.source.slice(this.from(index), this.to(index))
  }

  position(index: number): Position {
    return this.source.position(this.from(index))
  }

  groups(index: number): Record<string, string | undefined> | undefined {
    const action = this.program.grammar.actions[this.action(index)]
    if (!action.groups) return undefined
    const [pattern, flags] = action.groups
    const regexp = groupPatterns.get(action) ?? new RegExp(pattern, `${flags}y`)
    groupPatterns.set(action, regexp)
    const end = this.to(index)
    const start = this.fronts?.get(end) ?? this.from(index)
    const match = this.source.exec(regexp, start)
    if (action.extend || (match && this.source.endOf(match, start) === end)) return { ...match?.groups }
    // The posix strategy can take more than the RegExp would, so the match is made to end where the token does.
    const [from, to] = [this.source.index(start), this.source.index(end)]
    const whole = this.source.text
    const after = whole.slice(to, to + 2 * MAX_BACK + 2)
    const left = /[uv]/.test(flags) ? [...after].length : after.length
    const anchored = new RegExp(`(?:${pattern})(?=[\\s\\S]{${left}}(?![^]))`, `${flags}y`)
    anchored.lastIndex = from
    return { ...anchored.exec(whole.slice(0, to + after.length))?.groups }
  }

  /** The token in a slot. */
  token(slot: number): Token {
    const page = this.pages[slot >> PAGE_BITS]
    const at = slot & PAGE_MASK
    return makeToken(this.program, this.source, actionAt(page, at), startAt(page, at), endAt(page, at), this.base)
  }

  at(index: number): Token | undefined {
    const whole = Math.trunc(index) || 0
    const place = whole < 0 ? whole + this.length : whole
    return place >= 0 && place < this.length ? this.token(this.first + place) : undefined
  }

  [Symbol.iterator](): IterableIterator<Token> {
    return new TokenIterator(this, this.first, this.first + this.length)
  }

  toArrays(): TokenArrays {
    const { length, first, base, pages } = this
    const kindOf = this.program.kinds
    const Offsets = length && this.end(length - 1) >= 2 ** 32 ? Float64Array : Uint32Array
    const kinds = new Uint16Array(length)
    const starts = new Offsets(length)
    const ends = new Offsets(length)
    for (let index = 0; index < length; index++) {
      const page = pages[(first + index) >> PAGE_BITS]
      const at = (first + index) & PAGE_MASK
      kinds[index] = kindOf[actionAt(page, at)]
      starts[index] = base + startAt(page, at)
      ends[index] = base + endAt(page, at)
    }
    return { kinds, starts, ends }
  }
}

/** Not a generator, and with one result literal, so that the optimizer can remove the result objects. */
class TokenIterator implements IterableIterator<Token> {
  constructor(
    private readonly tokens: TokenList,
    private slot: number,
    private readonly end: number,
  ) {}

  next(): IteratorResult<Token> {
    const done = this.slot >= this.end
    return { done, value: done ? undefined : this.tokens.token(this.slot++) } as IteratorResult<Token>
  }

  [Symbol.iterator](): this {
    return this
  }
}

const specimens: object[] = []

/**
 * Keeps one empty object of each class that reading tokens is made of. V8 forgets the shape of a class that has no
 * instance at a full collection, and with it the optimized code of every loop over tokens.
 */
export function keepShapes(): void {
  if (specimens.length) return
  const source = new Source('', false, 0)
  const spans = new Spans()
  specimens.push(source.lines, spans, new TokenList({} as Program, source, spans, '', 0)[Symbol.iterator]())
}
