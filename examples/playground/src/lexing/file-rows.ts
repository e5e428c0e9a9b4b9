// Any token of an indexed file, by lexing again the block between two checkpoints.

import type { Position } from 'spanlex'
import type { Checkpoint, FileIndex } from './file-index.js'
import { clip, stackLabel, visible } from './labels.js'
import type { TracedToken } from './tracer.js'

const CACHED_BLOCKS = 3
/** The bytes shown on each side of a token, and the characters shown of it. */
const CONTEXT = 96
const SHOWN = 200

export interface Row extends Position {
  /** Its number among the file's tokens, from 0. */
  index: number
  kind: number
  start: number
  end: number
  stack: string
  text: string
  /** The rest of its line, cut short. */
  before: string
  after: string
}

/** The list of all tokens, or of the errors alone. */
export type List = 'tokens' | 'errors'

interface Block {
  bytes: Uint8Array
  /** The file offset of `bytes`. */
  base: number
  tokens: TracedToken[]
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true })

/** The last checkpoint that passes, or the first. Those that pass come first. */
function lastWhere(checkpoints: readonly Checkpoint[], passes: (checkpoint: Checkpoint) => boolean): number {
  let low = 0
  for (let high = checkpoints.length; high - low > 1; ) {
    const middle = (low + high) >> 1
    if (passes(checkpoints[middle])) low = middle
    else high = middle
  }
  return low
}

export class FileRows {
  private readonly cache = new Map<number, Block>()

  constructor(private readonly index: FileIndex) {}

  async rows(list: List, from: number, count: number): Promise<Row[]> {
    const { checkpoints, tracer } = this.index
    const to = Math.min(from + count, this.index[list])
    const rows: Row[] = []
    for (let at = from; at < to; at = from + rows.length) {
      const number = lastWhere(checkpoints, (checkpoint) => checkpoint[list] <= at)
      const checkpoint = checkpoints[number]
      const block = await this.block(number)
      let place = checkpoint[list]
      block.tokens.forEach((token, i) => {
        if (list === 'errors' && token.kind !== tracer.types.length - 1) return
        if (place >= at && place < to) rows.push(this.row(block, token, checkpoint.tokens + i))
        place++
      })
      if (place <= at) throw new Error('The file has changed since it was scanned.')
    }
    return rows
  }

  /** The number of the first token that starts on or after a line, or else of the last token. */
  async tokenAtLine(line: number): Promise<number> {
    const { checkpoints } = this.index
    if (!checkpoints.length) return 0
    const number = lastWhere(checkpoints, (checkpoint) => checkpoint.line < line)
    const { tokens } = await this.block(number)
    const before = tokens.filter((token) => token.line < line).length
    return Math.min(checkpoints[number].tokens + before, this.index.tokens - 1)
  }

  private async block(number: number): Promise<Block> {
    const { cache, index } = this
    const from = index.checkpoints[number]
    // The last block grows while the scan goes on.
    const { tokens, seen } = index.checkpoints[number + 1] ?? index
    const count = tokens - from.tokens
    let block = cache.get(number)
    if (block?.tokens.length !== count) {
      const base = Math.max(0, from.offset - CONTEXT)
      const bytes = new Uint8Array(await index.file.slice(base, seen + CONTEXT).arrayBuffer())
      block = { bytes, base, tokens: count ? this.lex(bytes, base, number, count) : [] }
    }
    cache.delete(number)
    cache.set(number, block)
    if (cache.size > CACHED_BLOCKS) cache.delete([...cache.keys()][0])
    return block
  }

  private lex(bytes: Uint8Array, base: number, number: number, count: number): TracedToken[] {
    const { checkpoints, tracer } = this.index
    const from = checkpoints[number]
    let input = bytes
    let shift = 0
    if (number > 0) {
      const at = from.offset - base
      const leadIn = new TextEncoder().encode([...decoder.decode(bytes.subarray(0, at))].at(-1))
      input = new Uint8Array(leadIn.length + bytes.length - at)
      input.set(leadIn)
      input.set(bytes.subarray(at), leadIn.length)
      shift = from.offset - leadIn.length
    }
    const tokens: TracedToken[] = []
    let first: Position | undefined
    for (const token of tracer.tokens(input, number > 0 ? from : undefined)) {
      first ??= { line: token.line, col: token.col }
      if (token.skip) continue
      if (token.line === first.line) token.col += from.col - first.col
      token.line += from.line - first.line
      token.start += shift
      token.end += shift
      if (tokens.push(token) === count) break
    }
    return tokens
  }

  private row({ bytes, base }: Block, token: TracedToken, index: number): Row {
    const { kind, start, end, line, col } = token
    const read = (from: number, to: number): string =>
      decoder.decode(bytes.subarray(Math.max(0, from - base), to - base))
    const text = read(start, Math.min(end, start + 4 * SHOWN))
    // A cut at either far end can fall inside a character.
    const before = read(start - CONTEXT, start).replace(/^[^]*[\r\n]|^\ufffd+/, '')
    const after = /[\r\n]$/.test(text) ? '' : read(end, end + CONTEXT).replace(/[\r\n][^]*|\ufffd$/, '')
    const stack = stackLabel(token, this.index.tracer.modes)
    const shown = { text: visible(clip(text, SHOWN)), before: visible(before), after: visible(after) }
    return { index, kind, start, end, line, col, stack, ...shown }
  }
}
