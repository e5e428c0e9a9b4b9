import type { Cursor, SavedCursor, ScanOptions } from '../../contract/lexer.js'
import type { Token } from '../../contract/tokens.js'
import { ERROR_ACTION } from '../../table/layout.js'
import type { Source } from '../text/source.js'
import type { Program } from '../tokens/program.js'
import { makeToken } from '../tokens/tokens.js'
import { Puller } from './puller.js'
import { type Bookmark, Reader } from './reader.js'

interface Saved {
  readonly reader: Reader
  readonly place: Bookmark
}

export class TokenCursor implements Cursor {
  private readonly reader: Reader
  private readonly firstKept: number
  /** With the option `only`: for each action, 1 if it is reported. */
  private readonly kept: Uint8Array | undefined
  private readonly unmatched: ScanOptions['unmatched']
  /** The token that `peek` found, and the place after it. */
  private ahead?: { readonly token: Token | undefined; readonly place: Bookmark } = undefined

  constructor(
    private readonly program: Program,
    source: Source,
    options: ScanOptions,
  ) {
    this.firstKept = options.keepSkipped ? program.firstSkipped : program.firstKept
    this.kept = options.only && program.keptActions(options.only, this.firstKept, options.unmatched === 'token')
    this.reader = new Reader(program, source, options)
    this.unmatched = options.unmatched ?? 'throw'
  }

  get mode(): string {
    return this.program.grammar.modes[this.reader.mode]
  }

  get stack(): readonly string[] {
    return this.program.stackNames(this.reader.stack)
  }

  next(): Token | undefined {
    const { ahead, reader, program } = this
    if (ahead) {
      this.ahead = undefined
      reader.moveTo(ahead.place)
      return ahead.token
    }
    for (let id = reader.next(); id; id = reader.next()) {
      const isReported = id === ERROR_ACTION ? this.unmatched === 'token' : id >= this.firstKept
      if (isReported && this.kept?.[id] !== 0) return makeToken(program, reader.source, id, reader.start, reader.end, 0)
    }
    return undefined
  }

  peek(): Token | undefined {
    if (!this.ahead) {
      const here = this.reader.save()
      try {
        this.ahead = { token: this.next(), place: this.reader.save() }
      } finally {
        this.reader.moveTo(here)
      }
    }
    return this.ahead.token
  }

  save(): SavedCursor {
    return {
      reader: this.reader,
      place: this.reader.save(),
    } satisfies Saved as unknown as SavedCursor
  }

  restore(saved: SavedCursor): void {
    const { reader, place } = Object(saved) as Saved
    if (reader !== this.reader) throw new TypeError('restore takes what save returned on the same cursor')
    // What `peek` scanned is thrown away too.
    if (this.ahead) this.next()
    reader.restore(place)
  }

  setMode(mode: string): void {
    const index = this.program.modeIndex(String(mode))
    if (index === this.reader.mode) return
    this.reader.mode = index
    this.changed()
  }

  pushMode(mode: string): void {
    this.reader.push(this.program.modeIndex(String(mode)))
    this.changed()
  }

  popMode(): void {
    this.reader.pop()
    this.changed()
  }

  private changed(): void {
    this.ahead = undefined
    this.reader.rescan()
  }

  [Symbol.iterator](): IterableIterator<Token> {
    return new Puller(this)
  }
}
