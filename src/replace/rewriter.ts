// Writes an input out again, with its tokens replaced. The text between them is copied in bulk.

import type { Column } from '../contract/tokens.js'
import type { Text } from '../runtime/text/source.js'
import type { TokenList } from '../runtime/tokens/tokens.js'
import type { Output } from './outputs.js'
import type { Plan, Replacement } from './plan.js'

/** Undefined if no pattern has the group. */
function columnOf(tokens: TokenList, name: string): Column | undefined {
  try {
    return tokens.column(name)
  } catch (error) {
    if (error instanceof RangeError) return undefined
    throw error
  }
}

export class Rewriter {
  /** The offset up to which the input has been dealt with. */
  done = 0

  constructor(
    private readonly entries: Plan<Replacement>['entries'],
    private readonly text: Text,
    private readonly output: Output,
  ) {}

  /** Copies the input up to an offset, before which there are no more tokens. */
  copyTo(offset: number): void {
    const { text, done } = this
    if (offset <= done) return
    const units = text.read(done - text.base, offset - text.base)
    this.output.copy(units, 0, units.length)
    this.done = offset
  }

  replace(tokens: TokenList): void {
    const { entries, output } = this
    const { base } = this.text
    const { units } = tokens.source
    const columns = new Map<string, Column | undefined>()
    for (let index = 0; index < tokens.length; index++) {
      const from = tokens.from(index)
      const to = tokens.to(index)
      const entry = entries[tokens.kind(index)] as Replacement
      if (this.done - base < from) output.copy(units, this.done - base, from)
      if (typeof entry === 'function') output.add(`${entry(tokens.token(index))}`)
      else {
        for (const piece of entry) {
          if ('text' in piece) output.addKnown(piece.text)
          else if (piece.group === undefined) output.copy(units, from, to)
          else this.addGroup(tokens, index, piece.group, columns)
        }
      }
      this.done = base + to
    }
  }

  /** As in `String.prototype.replace`, `$<name>` is text under a pattern that has no named groups at all. */
  private addGroup(tokens: TokenList, index: number, name: string, columns: Map<string, Column | undefined>): void {
    if (!columns.has(name)) columns.set(name, columnOf(tokens, name))
    const column = columns.get(name)
    const { base } = this.text
    if (column?.has(index)) this.output.copy(tokens.source.units, column.start(index) - base, column.end(index) - base)
    else if (!tokens.groups(index)) this.output.add(`$<${name}>`)
  }
}
