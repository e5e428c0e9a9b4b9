// Writes an input out again, with its tokens replaced. The text between them is copied in bulk.

import type { Text } from '../runtime/text/source.js'
import type { SpanColumn } from '../runtime/tokens/column.js'
import type { TokenList } from '../runtime/tokens/tokens.js'
import type { Output } from './outputs.js'
import type { Plan, Replacement } from './plan.js'

export class Rewriter {
  /** The offset up to which the input has been dealt with. */
  done = 0

  constructor(
    private readonly plan: Plan<Replacement>,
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
    const { plan, output } = this
    const { actions } = plan.settings.program.grammar
    const { base } = this.text
    const { units } = tokens.source
    for (let index = 0; index < tokens.length; index++) {
      const from = tokens.from(index)
      const to = tokens.to(index)
      const entry = plan.entries[tokens.kind(index)] as Replacement
      if (this.done - base < from) output.copy(units, this.done - base, from)
      if (typeof entry === 'function') output.add(`${entry(tokens.token(index))}`)
      else {
        const names = entry.named && actions[tokens.action(index)].groups?.names
        for (const piece of (names?.some(Boolean) && entry.named) || entry.plain) {
          if ('text' in piece) output.addKnown(piece.text)
          else if (piece.group === undefined) output.copy(units, from, to)
          else if (piece.group && names?.includes(piece.group)) this.copyGroup(tokens.column(piece.group), index)
        }
      }
      this.done = base + to
    }
  }

  private copyGroup(column: SpanColumn, index: number): void {
    const { base } = this.text
    if (column.has(index)) this.output.copy(column.source.units, column.start(index) - base, column.end(index) - base)
  }
}
