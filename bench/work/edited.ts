// Texts to edit: a megabyte of JavaScript, repeated. Whatever the size, the typing is at the same place of one copy.

import type { Lexer } from 'spanlex'
import { read } from './files.js'

export interface Edited {
  text: string
  /** The start of a statement, in the middle copy. */
  cursor: number
}

/** Each token once, with a blank for whatever was skipped before it. */
function onOneLine(text: string, lexer: Lexer): string {
  const tokens = lexer.tokenize(text)
  let line = ''
  for (let i = 0; i < tokens.length; i++)
    line += (i > 0 && tokens.start(i) > tokens.end(i - 1) ? ' ' : '') + tokens.text(i)
  return `${line.replace(/[\r\n]/g, ' ')} `
}

/** Whole functions from the middle of TypeScript's compiler. With a lexer, they are put on one line. */
export function editedText(length: number, copies: number, oneLineBy?: Lexer): Edited {
  const source = read('typescript/lib', 'typescript.js')
  const from = source.indexOf('\nfunction ', source.length / 2) + 1
  const lines = source.slice(from, source.indexOf('\nfunction ', from + length) + 1)
  const copy = oneLineBy ? onOneLine(lines, oneLineBy) : lines
  const cursor = Math.floor(copies / 2) * copy.length + copy.indexOf(' return ', copy.length / 2) + 1
  // Decoded afresh, so that it is a flat string, as one read from a file is.
  return { text: Buffer.from(copy.repeat(copies)).toString(), cursor }
}
