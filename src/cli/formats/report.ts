// What `spanlex lex` prints for all of its inputs: a row for each token, or totals.

import type { Tokens } from '../../contract/tokens.js'
import { print } from '../io/output.js'
import { label } from '../io/terminal.js'
import { RowBuffer } from './row-buffer.js'
import type { Rows } from './rows.js'

export interface Report {
  readonly hasRows: boolean
  /** Starts an input. `file` is given only if there are several. */
  open(file: string | undefined, encoding: string, types: readonly string[]): Section
  /** What follows the last input. */
  end(isNamed: boolean): string
}

export interface Section {
  add(tokens: Tokens): void | Promise<void>
  /** What follows the input's last token. */
  end(hasError: boolean): string
}

export function rowReport(rowsOf: (file: string | undefined) => Rows): Report {
  const out = new RowBuffer()
  return {
    hasRows: true,
    open(file) {
      const rows = rowsOf(file)
      return {
        async add(tokens) {
          for (let index = 0; index < tokens.length; ) {
            try {
              index = rows.fill(tokens, index, out)
            } finally {
              // The rows before a hook that throws are printed too.
              await print(out.take())
            }
          }
        },
        end: (hasError) => (!hasError && rows.end?.()) || '',
      }
    },
    end: () => '',
  }
}

export function countReport(): Report {
  let total = 0
  return {
    hasRows: false,
    open(file) {
      const before = total
      return {
        add({ length }) {
          total += length
        },
        end: () => `${total - before}${file === undefined ? '' : ` ${label(file)}`}\n`,
      }
    },
    end: (isNamed) => (isNamed ? `${total} total\n` : ''),
  }
}

/** In these, the length of a decoded text does not tell its size in the file. */
const UNEVEN = /^(?:shift_jis|euc-|iso-2022|gb|big5)/

function table(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0))
  const pad = (cell: string, column: number): string =>
    column ? cell.padStart(widths[column]) : cell.padEnd(widths[0])
  return rows.map((row) => `${row.map(pad).join('  ')}\n`).join('')
}

/** One table for all inputs, with the commonest type first. Inputs with different lexers share the types of one name. */
export function summaryReport(): Report {
  const totals = new Map<string, [count: number, size: number]>()
  let unit: 'bytes' | 'units' | undefined
  return {
    hasRows: false,
    open(_, encoding, types) {
      const width = encoding.startsWith('utf-16') ? 2 : 1
      unit = UNEVEN.test(encoding) ? 'units' : (unit ?? 'bytes')
      const counts = new Float64Array(types.length)
      const sizes = new Float64Array(types.length)
      return {
        add({ length, kinds, starts, ends }) {
          for (let index = 0; index < length; index++) {
            counts[kinds[index]]++
            sizes[kinds[index]] += width * (ends[index] - starts[index])
          }
        },
        end() {
          for (const [kind, type] of types.entries()) {
            const [count, size] = totals.get(type) ?? [0, 0]
            totals.set(type, [count + counts[kind], size + sizes[kind]])
          }
          return ''
        },
      }
    },
    end() {
      if (!unit) return ''
      const found = [...totals].filter(([, [count]]) => count).sort(([, a], [, b]) => b[0] - a[0])
      const sum = (column: number): string => String(found.reduce((total, [, numbers]) => total + numbers[column], 0))
      return table([
        ['type', 'tokens', unit],
        ...found.map(([type, numbers]) => [label(type), ...numbers.map(String)]),
        ['total', sum(0), sum(1)],
      ])
    },
  }
}
