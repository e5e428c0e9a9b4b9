// The `Tokens` that every way of scanning gives.
//
// A list reads its spans through a view of one page, and turns to another when an index falls outside it. A list that is
// lent to a callback starts with the core's own output as its page, so nothing is copied unless another scan wants the
// core meanwhile. When the loan ends the view is closed for good, and every read fails that same test and throws.

import type { Position, Token, TokenArrays, Tokens } from '../../contract/tokens.js'
import { PAGE, PAGE_BITS } from '../../table/memory.js'
import type { Frame } from '../../table/state.js'
import { numberKernel } from '../core/reading.js'
import { Source } from '../text/source.js'
import { type ArrayType, fillArrays, Loan, type SpanArrays } from './arrays.js'
import { numberAt, POINT, SpanColumn } from './column.js'
import { showInConsole } from './console.js'
import { groupColumns } from './group-columns.js'
import { groupsAt } from './groups.js'
import { actionAt, endAt, startAt } from './packing.js'
import { NO_PAGE, type Page } from './pages.js'
import type { Program } from './program.js'
import { Run } from './runs.js'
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
  const token = source.token(program.names[id], start, end, base)
  const hook = program.values[id]
  if (hook !== undefined) token.value = hook(token.text)
  return token
}

const numbers = /* @__PURE__ */ new Run(/* @__PURE__ */ numberKernel(POINT))

export class TokenList implements Tokens {
  readonly length: number
  /** What a `Run` knows this list by. */
  mark?: object = undefined
  // The view: the tokens from `viewFrom` up to `viewTo` are in `page`, each at its index plus `shift`.
  private page: Page = NO_PAGE
  private viewFrom = 0
  private viewTo = 0
  private shift = 0
  private hasExpired = false
  private arrays?: TokenArrays = undefined
  private ownLoan?: Loan = undefined
  private wholeColumn?: SpanColumn = undefined
  private columnOf?: (name: string) => SpanColumn = undefined
  private stackNames?: readonly string[] = undefined

  /** `base` is the offset of the source in its stream. A list that `isLent` must be ended with `expire`. */
  constructor(
    private readonly program: Program,
    readonly source: Source,
    readonly spans: Spans,
    readonly mode: string,
    private readonly frames: Frame | undefined,
    private readonly base: number,
    private readonly isLent = false,
  ) {
    this.length = spans.length
  }

  /** Its spans are now in other pages. */
  closeView(): void {
    this.viewTo = 0
  }

  expire(): void {
    if (this.hasExpired) return
    this.ownLoan?.end()
    this.arrays = this.mark = undefined
    this.viewTo = 0
    this.hasExpired = true
  }

  get loan(): Loan {
    this.ownLoan ??= new Loan(this.isLent)
    this.ownLoan.hasEnded = this.hasExpired
    return this.ownLoan
  }

  /** Brings a token into view, and returns its place in the page. */
  private slot(index: number): number {
    if (index >>> 0 !== index || index < this.viewFrom || index >= this.viewTo) this.turnTo(index)
    return index + this.shift
  }

  private turnTo(index: number): void {
    const { length } = this
    if (index >>> 0 !== index || index >= length) throw new RangeError(`No token ${index} among ${length}`)
    if (this.hasExpired) this.loan.check()
    const { pages, first } = this.spans
    const isOnly = pages.length === 1
    const page = isOnly ? 0 : (first + index) >> PAGE_BITS
    this.page = pages[page]
    this.shift = first - (page << PAGE_BITS)
    this.viewFrom = Math.max(0, -this.shift)
    this.viewTo = isOnly ? length : Math.min(PAGE - this.shift, length)
  }

  action(index: number): number {
    const at = this.slot(index)
    return actionAt(this.page, at)
  }

  /** A token's start in the source. */
  from(index: number): number {
    const at = this.slot(index)
    return startAt(this.page, at)
  }

  to(index: number): number {
    const at = this.slot(index)
    return endAt(this.page, at)
  }

  get stack(): readonly string[] {
    this.stackNames ??= this.program.stackNames(this.frames)
    return this.stackNames
  }

  get kinds(): TokenArrays['kinds'] {
    return (this.arrays ?? this.makeArrays()).kinds
  }

  get starts(): TokenArrays['starts'] {
    return (this.arrays ?? this.makeArrays()).starts
  }

  get ends(): TokenArrays['ends'] {
    return (this.arrays ?? this.makeArrays()).ends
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
    const at = this.slot(index)
    return this.source.slice(startAt(this.page, at), endAt(this.page, at))
  }

  number(index: number): number {
    const value = numbers.get(this.mark, index)
    // The plus tells the optimizer that both are doubles, so that the first is not boxed.
    return value >= -Infinity ? value : +this.readNumber(index)
  }

  private readNumber(index: number): number {
    this.lead(numbers, index)
    return numberAt(this.source, this.from(index), this.to(index), 0)
  }

  numbers(): Float64Array {
    return this.whole.numbers()
  }

  /** The tokens as a column. */
  get whole(): SpanColumn {
    if (this.wholeColumn) return this.wholeColumn
    const { starts, ends } = this.fill(this.loan, Int32Array, 0)
    this.wholeColumn = new SpanColumn(this.source, starts, ends, this.base, this.loan, 0)
    return this.wholeColumn
  }

  bytes(index: number): Uint8Array<ArrayBuffer> {
    const units = this.source.read(this.from(index), this.to(index))
    return typeof units === 'string' ? new TextEncoder().encode(units) : new Uint8Array(units)
  }

  /** For a token that the run had no result for: lets it go on with those that follow. */
  lead(run: Run, index: number): void {
    const at = this.slot(index)
    if (!run.follow(this.mark, index) || this.page.words) return
    this.mark ??= {}
    run.start(this.mark, this.source, this.page, at + 1, this.viewTo - index - 1)
  }

  position(index: number): Position {
    return this.source.position(this.from(index))
  }

  endPosition(index: number): Position {
    return this.source.position(this.to(index))
  }

  groups(index: number): Record<string, string | undefined> | undefined {
    const [start, end] = this.spans.matches?.get(this.to(index)) ?? [this.from(index), this.to(index)]
    const { groups } = this.program.grammar.actions[this.action(index)]
    return groups && { ...groupsAt(groups, this.source, start, end)?.groups }
  }

  column(name: string): SpanColumn {
    const { program, loan } = this
    loan.check()
    this.columnOf ??= groupColumns(
      this,
      program.grammar.actions,
      this.fill(loan, Int32Array, 0, [...program.kinds.keys()]),
      this.base,
    )
    return this.columnOf(name)
  }

  /** `index` is whole. This does not call `slot`, so that a caller's loop has room to inline all the rest. */
  token(index: number): Token {
    if (index >= this.viewTo || index < this.viewFrom) this.turnTo(index)
    const at = index + this.shift
    const { page } = this
    return makeToken(this.program, this.source, actionAt(page, at), startAt(page, at), endAt(page, at), this.base)
  }

  at(index: number): Token | undefined {
    const whole = Math.trunc(index) || 0
    const place = whole < 0 ? whole + this.length : whole
    return place >= 0 && place < this.length ? this.token(place) : undefined
  }

  [Symbol.iterator](): IterableIterator<Token> {
    return new TokenIterator(this)
  }

  toArrays(): TokenArrays {
    return this.copyTo(new Loan(false))
  }

  private copyTo(loan: Loan): TokenArrays {
    const isWide = this.length > 0 && this.end(this.length - 1) >= 2 ** 32
    return this.fill<TokenArrays['starts']>(loan, isWide ? Float64Array : Uint32Array, this.base)
  }

  private makeArrays(): TokenArrays {
    this.arrays = this.copyTo(this.loan)
    return this.arrays
  }

  /** `kindOf` has an entry for each action. */
  private fill<A extends SpanArrays['starts']>(
    loan: Loan,
    Offsets: ArrayType<A>,
    base: number,
    kindOf = this.program.kinds,
  ): SpanArrays<A> {
    const { length } = this
    const arrays = {
      kinds: loan.take(Uint16Array, length),
      starts: loan.take(Offsets, length),
      ends: loan.take(Offsets, length),
    }
    for (let index = 0; index < length; index = this.viewTo) {
      const at = this.slot(index)
      fillArrays(arrays, index, this.page, at, this.viewTo - index, kindOf, base)
    }
    return arrays
  }

  toJSON(): Token[] {
    return [...this]
  }
}

/** Not a generator, and with one result literal, so that the optimizer can remove the result objects. */
class TokenIterator implements IterableIterator<Token> {
  private index = 0

  constructor(private readonly tokens: TokenList) {}

  next(): IteratorResult<Token> {
    const done = this.index >= this.tokens.length
    return { done, value: done ? undefined : this.tokens.token(this.index++) } as IteratorResult<Token>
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
  showInConsole(TokenList.prototype)
  const source = new Source('', false, 0)
  source.seek(0)
  specimens.push(new TokenList({} as Program, source, new Spans(), '', undefined, 0)[Symbol.iterator]())
}
