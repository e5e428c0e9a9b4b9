// Storage for token spans, copied out of the core.
//
// A long result is a list of full pages and a trimmed last one, so it never has to be copied in order to grow. Short
// results share a slab, since allocating a typed array costs more than lexing a line.

import { PAGE, PAGE_BITS, PAGE_MASK } from '../../table/memory.js'
import { countWhere } from '../text/search.js'
import { endAt, pack } from './packing.js'
import { copy, newPage, type Page, trim } from './pages.js'

const SLAB = 4096
const MOST_IN_SLAB = 512

const NO_PAGES: Page[] = []
let slab = NO_PAGES
let slabUsed = SLAB
/** A full-size page that nothing refers to. */
let spare: Page | undefined

/** Token i is at `first + i`, counting through the pages. An only page may have any size. */
export class Spans {
  pages = NO_PAGES
  first = 0
  length = 0
  /** By a token's end, the span of its pattern's match, if it has groups and `more`, `until` or `extend` has added text. */
  matches?: Map<number, readonly [number, number]> = undefined
  /** For tokens that outlive the call and are read only through packing.ts. */
  packs = false
  /** The page being filled, which is too large to keep. */
  private open?: Page = undefined

  /** Has the first tokens of a page as its own, without copying them. It must have none. */
  borrow(page: Page, count: number): void {
    this.pages = [page]
    this.length = count
  }

  /** Copies the first tokens of a page to its end. */
  add(page: Page, count: number): void {
    for (let done = 0; done < count; ) {
      const at = this.length & PAGE_MASK
      if (!at) {
        this.open = spare ?? newPage(PAGE)
        spare = undefined
        if (this.length) this.pages.push(this.open)
        else this.pages = [this.open]
      }
      const part = Math.min(count - done, PAGE - at)
      copy(page, done, this.open as Page, at, part)
      done += part
      this.length += part
      const packed = this.packs && at + part === PAGE && pack(this.open as Page, PAGE)
      if (packed) {
        this.pages[this.pages.length - 1] = packed
        this.release()
      }
    }
  }

  /** Adds the last tokens, and moves the last page to one of the right size. */
  close(page: Page, count: number): void {
    if (!this.length && count && count < PAGE) {
      this.length = count
      this.keep(page, count)
      return
    }
    this.add(page, count)
    if (!this.open || !(this.length & PAGE_MASK)) return
    this.pages.pop()
    this.keep(this.open, this.length & PAGE_MASK)
    this.release()
  }

  /** Lets the page being filled be used again. */
  release(): void {
    spare = this.open ?? spare
    this.open = undefined
  }

  private keep(page: Page, count: number): void {
    if (this.length > MOST_IN_SLAB) {
      this.pages = [...this.pages, (this.packs && pack(page, count)) || trim(page, count)]
      return
    }
    if (slabUsed + count > SLAB) {
      slab = [newPage(SLAB)]
      slabUsed = 0
    }
    copy(page, 0, slab[0], slabUsed, count)
    this.pages = slab
    this.first = slabUsed
    slabUsed += count
  }
}

/** In the same pages. */
export function someOf(spans: Spans, from: number, to: number): Spans {
  return Object.assign(new Spans(), spans, { first: spans.first + from, length: to - from })
}

/** Those that end after an offset. */
export function endingAfter(spans: Spans, offset: number): Spans {
  const { pages, first, length } = spans
  const endOf = (at: number): number => endAt(pages[at >> PAGE_BITS], at & PAGE_MASK)
  return someOf(
    spans,
    countWhere(length, (index) => endOf(first + index) <= offset),
    length,
  )
}
