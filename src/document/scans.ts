// Makes the scans of one document, with its options.

import type { Place } from '../runtime/core/place.js'
import { checkOptions, type Options, Scanner } from '../runtime/scan/scanner.js'
import { type Text, textStart } from '../runtime/text/encoding.js'
import type { Program } from '../runtime/tokens/program.js'
import type { Pieces } from './pieces.js'

export class Scans {
  /** Whether the spec runs code that may read any of the text: a host pattern, or a hook that is handed all the rest. */
  readonly readsAll: boolean
  private readonly options: Options
  private readonly first: Pick<Place, 'mode' | 'stack'>

  constructor(
    readonly program: Program,
    private readonly pieces: Pieces,
    { unmatched = 'token', keepSkipped, keepBom, only, mode, stack, scalar }: Options,
  ) {
    this.readsAll = program.engine.hosts !== undefined || program.grammar.actions.some(({ extend }) => extend)
    this.options = { unmatched, keepSkipped, keepBom, only, scalar }
    this.first = { mode: program.modeIndex(mode), stack: stack && program.stackOf(stack) }
    // Wrong options are refused at once, and the caller may change its list afterwards.
    checkOptions(this.options)
    if (only) program.keptActions(only, 0, false)
    this.options.only = only && [...only]
  }

  /** Where the text starts, past a byte-order mark. */
  get begin(): number {
    return textStart(this.pieces.slice(0, 1), this.options)
  }

  get start(): Place {
    const { begin } = this
    return { spanStart: begin, matchStart: begin, isInError: false, mode: this.first.mode, stack: this.first.stack }
  }

  /** `begin` is an offset of `text`. */
  reporting(text: Text, begin: number): Scanner {
    return new Scanner(this.program, this.program.engine.automaton(), text, begin, this.options)
  }

  /** Of the whole text. It meets the same faults, and reports no token. */
  silent(text: Text): Scanner {
    const { program } = this
    const { unmatched, scalar } = this.options
    const options: Options = { unmatched: unmatched === 'throw' ? 'throw' : 'skip', scalar }
    return new Scanner(program, program.engine.automaton(), text, this.begin, options, program.grammar.actions.length)
  }
}
