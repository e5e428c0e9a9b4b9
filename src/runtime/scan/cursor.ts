import type { Cursor, SavedCursor } from '../../contract/lexer.js'
import type { Token } from '../../contract/tokens.js'
import type { Source } from '../text/source.js'
import type { Program } from '../tokens/program.js'
import { makeToken } from '../tokens/tokens.js'
import { Puller } from './puller.js'
import { type Bookmark, Reader } from './reader.js'
import { isReported, type Settings } from './settings.js'

export class TokenCursor implements Cursor {
  private readonly program: Program
  private readonly reader: Reader
  /** The token that `peek` found, and the place after it. */
  private ahead?: { readonly token: Token | undefined; readonly place: Bookmark } = undefined

  constructor(
    private readonly settings: Settings,
    source: Source,
  ) {
    this.program = settings.program
    this.reader = new Reader(settings, source)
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
      if (isReported(this.settings, id)) return makeToken(program, reader.source, id, reader.start, reader.end, 0)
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
    return this.reader.save() as unknown as SavedCursor
  }

  restore(saved: SavedCursor): void {
    const place: Bookmark = Object(saved)
    if (place.reader !== this.reader) throw new TypeError('restore takes what save returned on the same cursor')
    // What `peek` scanned is thrown away too.
    if (this.ahead) this.next()
    this.reader.restore(place)
  }

  setMode(mode: string): void {
    const next = this.program.modeIndex(String(mode))
    if (next !== this.reader.mode) this.change(0, next, -1)
  }

  pushMode(mode: string): void {
    this.change(0, -1, this.program.modeIndex(String(mode)))
  }

  popMode(): void {
    this.change(1, -1, -1)
  }

  private change(pops: number, next: number, push: number): void {
    this.reader.move({ pops, next, push }, this.reader.end)
    this.ahead = undefined
    this.reader.rescan()
  }

  [Symbol.iterator](): IterableIterator<Token> {
    return new Puller(this)
  }
}
