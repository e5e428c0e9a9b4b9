// The rows of `--format jsonl`, which are twenty times the size of a typical input.
//
// One loop writes a whole batch, so that what rows have in common stays at hand: a token mostly starts where the last one
// ended and is on the same line, and those digits are copied from the row before. Text is moved in words of eight bytes,
// as in row-buffer.ts, and only from what is already whole UTF-8.

import type { Token } from '../../contract/tokens.js'
import { quote } from '../io/terminal.js'
import { INTEGER_SIZE, Piece, putCopy, putInteger, putPiece, putQuoted, putText, UNIT_SIZE } from './row-buffer.js'
import { type RowFormat, valueJson } from './rows.js'

/** A word for each key. The first two are too long to have their comma. */
const KEYS = ['"value":', '"start":', ',"end":', ',"line":', ',"col":'].map((key) => new Piece(key).words[0])
/** The most that a row takes beside its type, its texts and its file, with room for the words that run over. */
const FIXED_SIZE = ',"value":"""","start":,"end":,"line":,"col":'.length + 4 * INTEGER_SIZE + 24

/** Writes `"text","value":"text"` and returns true, if the text is ASCII that needs no escape. */
function putPlainTwice(view: DataView, at: number, text: string, valueKey: number): boolean {
  const { length } = text
  const again = at + length + 11
  for (let index = 0; index < length; index++) {
    const code = text.charCodeAt(index)
    if (code < 0x20 || code > 0x7e || code === 0x22 || code === 0x5c) return false
    view.setUint8(at + 1 + index, code)
    view.setUint8(again + 1 + index, code)
  }
  view.setUint8(at, 0x22)
  view.setUint16(again - 10, 0x222c)
  view.setFloat64(again - 8, valueKey, true)
  view.setUint8(again, 0x22)
  view.setUint8(again + 1 + length, 0x22)
  return true
}

function putTexts(view: DataView, from: number, text: string, json: string): number {
  const to = putQuoted(view, from, text)
  view.setUint8(to, 0x2c)
  view.setFloat64(to + 1, KEYS[0], true)
  return json ? putText(view, to + 9, json) : putCopy(view, to + 9, from, to)
}

export const jsonRows: RowFormat = (types, file) => {
  const heads = types.map((type) => new Piece(`{"type":${quote(type)},"text":`))
  const tail = new Piece(file === undefined ? '}\n' : `,"file":${quote(file)}}\n`)
  const fixed = heads.reduce((most, { length }) => Math.max(most, length), 0) + FIXED_SIZE + tail.length
  return {
    fill(tokens, from, out) {
      const { kinds, length } = tokens
      const [valueKey, startKey, endKey, lineKey, colKey] = KEYS
      // Of the row before: its end and its line, and where they are written. A line is written with both its keys.
      let lastEnd = -1
      let endAt = 0
      let lastLine = -1
      let lineAt = 0
      let colAt = 0
      let index = from
      for (; index < length && !out.isFull; index++) {
        const { text, value, start, end, line, col } = tokens.at(index) as Token
        const json = value === text ? '' : valueJson(value)
        const view = out.reserve(fixed + UNIT_SIZE * (2 * text.length + json.length))
        let at = putPiece(view, out.length, heads[kinds[index]])
        if (!json && putPlainTwice(view, at, text, valueKey)) at += 2 * text.length + 13
        else at = putTexts(view, at, text, json)

        view.setUint8(at, 0x2c)
        view.setFloat64(at + 1, startKey, true)
        at += 9
        if (start === lastEnd) {
          view.setFloat64(at, view.getFloat64(endAt, true), true)
          view.setFloat64(at + 8, view.getFloat64(endAt + 8, true), true)
          at += lineAt - endAt
        } else at = putInteger(view, at, start)
        view.setFloat64(at, endKey, true)
        endAt = at + 7
        at = putInteger(view, endAt, end)
        lastEnd = end

        if (line === lastLine && colAt - lineAt <= 24) {
          view.setFloat64(at, lineKey, true)
          view.setFloat64(at + 8, view.getFloat64(lineAt + 8, true), true)
          view.setFloat64(at + 16, view.getFloat64(lineAt + 16, true), true)
          colAt += at - lineAt
        } else {
          view.setFloat64(at, lineKey, true)
          colAt = putInteger(view, at + 8, line) + 7
          view.setFloat64(colAt - 7, colKey, true)
        }
        lineAt = at
        lastLine = line
        out.length = putPiece(view, putInteger(view, colAt, col), tail)
      }
      return index
    },
  }
}
