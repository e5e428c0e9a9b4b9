// The formats of `spanlex lex` that print a row for each token.

import type { Token, Tokens } from '../../contract/tokens.js'
import { BLUE, CYAN, DIM, GREEN, label, MAGENTA, painter, printable, quote, RED, YELLOW } from '../io/terminal.js'
import { Piece, type RowBuffer } from './row-buffer.js'

/** The rows of one input. `row` is called for each token in order. */
export interface Rows {
  row(tokens: Tokens, index: number, out: RowBuffer): void
  /** What follows the last token, if the input had no error. */
  end?(): string
}

/** `file` is given only if there are several inputs. */
export type RowFormat = (types: readonly string[], file: string | undefined) => Rows

const PALETTE = [CYAN, GREEN, YELLOW, BLUE, MAGENTA]
/** One long name must not push every row's text aside. */
const MOST_TYPE_WIDTH = 20
const POSITION_WIDTH = 8

/** A hook can return anything, and JSON has no form for some things. */
function valueJson(value: unknown): string {
  const json = JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part))
  return printable(json ?? 'null')
}

export const textRows: RowFormat = (types, file) => {
  const paint = painter(process.stdout)
  const labels = types.map(label)
  const width = Math.min(MOST_TYPE_WIDTH, Math.max(...labels.map(({ length }) => length)))
  const names = labels.map((name, kind) => {
    const style = kind === types.length - 1 ? RED : PALETTE[kind % PALETTE.length]
    return new Piece(` ${paint(style, name.padEnd(width))}  `)
  })
  const prefix = file === undefined ? '' : `${label(file)}:`
  return {
    row(tokens, index, out) {
      const { text, value, line, col } = tokens.at(index) as Token
      const place = paint(DIM, prefix + `${line}:${col}`.padEnd(POSITION_WIDTH))
      const end = value === text ? '\n' : ` = ${valueJson(value)}\n`
      out.text(place)
      out.piece(names[tokens.kind(index)])
      out.quoted(text)
      out.text(end)
    },
  }
}

const [VALUE, START, END, LINE, COL] = ['value', 'start', 'end', 'line', 'col'].map((key) => new Piece(`,"${key}":`))

export const jsonRows: RowFormat = (types, file) => {
  const heads = types.map((type) => new Piece(`{"type":${quote(type)},"text":`))
  const tail = new Piece(file === undefined ? '}\n' : `,"file":${quote(file)}}\n`)
  return {
    row(tokens, index, out) {
      const { text, value, start, end, line, col } = tokens.at(index) as Token
      // All that can throw comes first, so that no row is left half written.
      const json = value === text ? undefined : valueJson(value)
      out.piece(heads[tokens.kind(index)])
      const from = out.length
      out.quoted(text)
      const to = out.length
      out.piece(VALUE)
      if (json === undefined) out.repeat(from, to)
      else out.text(json)
      out.piece(START)
      out.integer(start)
      out.piece(END)
      out.integer(end)
      out.piece(LINE)
      out.integer(line)
      out.piece(COL)
      out.integer(col)
      out.piece(tail)
    },
  }
}

/** A spreadsheet takes a cell that starts so for a formula, even in quotes and after white space. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@])/
/** Some spreadsheets split at semicolons and tabs too, and some readers trim what is not quoted. */
const NEEDS_QUOTES = /[",;\s]/
const COMMA = new Piece(',')

function cell(text: string): string {
  const safe = FORMULA.test(text) ? `'${text}` : text
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
}

export function csvHeader(hasFiles: boolean): string {
  return `type,text,start,end,line,col${hasFiles ? ',file' : ''}\n`
}

export const csvRows: RowFormat = (types, file) => {
  // CSV has no escapes, so only a terminal gets them.
  const show = process.stdout.isTTY ? (text: string): string => printable(cell(text)) : cell
  const heads = types.map((type) => new Piece(`${show(type)},`))
  const tail = new Piece(file === undefined ? '\n' : `,${show(file)}\n`)
  return {
    row(tokens, index, out) {
      const { line, col } = tokens.position(index)
      out.piece(heads[tokens.kind(index)])
      out.text(show(tokens.text(index)))
      for (const number of [tokens.start(index), tokens.end(index), line, col]) {
        out.piece(COMMA)
        out.integer(number)
      }
      out.piece(tail)
    },
  }
}
