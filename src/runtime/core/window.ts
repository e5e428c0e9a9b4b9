// Copies input into the core.

import { HISTORY, RAW, UNITS, WINDOW } from '../../table/memory.js'
import { COLUMN, END, LATIN1, LINE, MORE_INPUT, PAUSE, UTF8, UTF16 } from '../../table/protocol.js'
import { type Units, wholeCharacters } from '../text/encoding.js'
import type { Anchor, Text } from '../text/source.js'
import type { Core } from './core.js'
import { extras } from './extras.js'
import { writeAscii, writeUnits } from './platform.js'
import type { Search } from './sifter.js'

/** The units that a window has after the position that was wanted, at the least. */
export const LEAST_AHEAD = 1024

/** Puts text at `address` if it goes in as bytes, or else at `wideAddress`. Returns the encoding that it has there. */
export function writeText(core: Core, units: Units, latin1: boolean, address: number, wideAddress: number): number {
  if (typeof units !== 'string') core.bytes.set(units, address)
  else if (!writeAscii(core, units, address)) {
    writeUnits(core, units, wideAddress)
    return UTF16
  }
  return latin1 ? LATIN1 : UTF8
}

/** The part of a scan's text that is in the core, for the table that is bound. */
export class Window {
  from = 0
  /** 0 if the next window is the first on this text. */
  to = 0

  constructor(
    private readonly core: Core,
    private readonly text: Text,
  ) {}

  /** The text has changed. */
  drop(): void {
    this.core.call.closeWindow()
    this.to = 0
  }

  /**
   * Opens a window with at most `most` units after `position`, and returns how many it has. It is at most four times
   * what was used of the last one, so that jumps and interruptions cost in proportion to the text that is scanned.
   */
  open(position: number, most: number, search?: Search): number {
    const used = position <= this.to ? position - this.from - HISTORY : 0
    const ahead = Math.min(this.to ? Math.max(4 * used, LEAST_AHEAD) : WINDOW, most)
    if (this.to) this.drop()
    this.from = Math.max(0, position - HISTORY)
    this.to = Math.min(position + ahead, this.from + WINDOW, this.text.length)
    this.load(position, this.to, search)
    return this.to - position
  }

  /** Copies in the text up to `to`, with the history of `position`. */
  load(position: number, to: number, search?: Search): void {
    const { core, text } = this
    const from = Math.max(0, position - HISTORY)
    const edge = to < text.length ? MORE_INPUT : text.isFinal ? END : PAUSE
    const units = edge === END ? text.read(from, to) : wholeCharacters(text.read(from, to), text.latin1)
    const encoding = writeText(core, units, text.latin1, UNITS, RAW)
    if (search && extras.sifter?.sift(core, search, from, position, units.length, encoding, edge)) return
    core.call.openWindow(from, units.length, encoding, edge)
  }

  /** Moves an anchor on to `offset`, counting lines in the core. */
  measure(anchor: Anchor, offset: number): Anchor {
    const { call, words } = this.core
    let { line, col } = anchor
    for (let from = anchor.offset; from < offset; ) {
      // The window must hold the unit after the range, and may lose three at its end.
      const to = Math.min(offset, from + WINDOW - HISTORY - 8)
      if (to < offset || !call.measure(from, to)) {
        this.drop()
        this.open(from, to + 8 - from)
        call.measure(from, to)
      }
      line += words[LINE]
      col = words[COLUMN] + (words[LINE] ? 1 : col)
      from = to
    }
    return { offset, line, col }
  }
}
