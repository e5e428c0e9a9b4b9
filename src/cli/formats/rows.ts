// The formats of `spanlex lex` that print a row for each token: what they share, and text and CSV.

import type { Token, Tokens } from '../../contract/tokens.js'
import { BLUE, CYAN, DIM, GREEN, label, MAGENTA, painter, printable, RED, YELLOW } from '../io/terminal.js'
import {
  INTEGER_SIZE,
  Piece,
  putInteger,
  putPiece,
  putQuoted,
  putText,
  type RowBuffer,
  UNIT_SIZE,
} from './row-buffer.js'

/** The rows of one input, which are asked for in order. */
export interface Rows {
  /** Writes those from the token `from` on until `out` is full. Returns the index of the first that is left. */
  fill(tokens: Tokens, from: number, out: RowBuffer): number
  /** What follows the last token, if the input had no error. */
  end?(): string
}

/** `file` is given only if there are several inputs. */
export type RowFormat = (types: readonly string[], file: string | undefined) => Rows

/** `fill`, from a function that writes one row. */
export function rowByRow(row: (tokens: Tokens, index: number, out: RowBuffer) => void): Rows['fill'] {
  return (tokens, from, out) => {
    let index = from
    while (index < tokens.length && !out.isFull) row(tokens, index++, out)
    return index
  }
}

const PALETTE = [CYAN, GREEN, YELLOW, BLUE, MAGENTA]
/** One long name must not push every row's text aside. */
const MOST_TYPE_WIDTH = 20
const POSITION_WIDTH = 8

/** A hook can return anything, and JSON has no form for some things. */
export function valueJson(value: unknown): string {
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
    fill: rowByRow((tokens, index, out) => {
      const { text, value, line, col } = tokens.at(index) as Token
      const place = paint(DIM, prefix + `${line}:${col}`.padEnd(POSITION_WIDTH))
      const end = value === text ? '\n' : ` = ${valueJson(value)}\n`
      const name = names[tokens.kind(index)]
      const view = out.reserve(name.length + UNIT_SIZE * (place.length + text.length + end.length))
      const at = putPiece(view, putText(view, out.length, place), name)
      out.length = putText(view, putQuoted(view, at, text), end)
    }),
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
    fill: rowByRow((tokens, index, out) => {
      const { line, col } = tokens.position(index)
      const text = show(tokens.text(index))
      const head = heads[tokens.kind(index)]
      const view = out.reserve(head.length + UNIT_SIZE * text.length + 4 * (1 + INTEGER_SIZE) + tail.length)
      let at = putText(view, putPiece(view, out.length, head), text)
      at = putInteger(view, putPiece(view, at, COMMA), tokens.start(index))
      at = putInteger(view, putPiece(view, at, COMMA), tokens.end(index))
      at = putInteger(view, putPiece(view, at, COMMA), line)
      at = putInteger(view, putPiece(view, at, COMMA), col)
      out.length = putPiece(view, at, tail)
    }),
  }
}
