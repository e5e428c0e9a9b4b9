// moo's error layout. Messages end up in snapshots and logs, so this keeps its choice of lines too: they are counted
// back from the end of the buffer, which gives the right ones only if the lexer is on the last line.

import type { Position } from '../../contract/tokens.js'

/** Lines on each side of the token's. */
const CONTEXT = 2

/** Where the last `count` lines start. For a count that is not positive, moo drops the first line. */
function startOfLast(buffer: string, count: number): number {
  if (!(count > 0)) return buffer.indexOf('\n') + 1 || buffer.length
  let lineFeed = buffer.length
  for (let left = count; left > 0 && lineFeed >= 0; left--) {
    lineFeed = lineFeed ? buffer.lastIndexOf('\n', lineFeed - 1) : -1
  }
  return lineFeed + 1
}

export function formatError(buffer: string, lexerLine: number, { line, col }: Position, message?: string): string {
  const width = String(line + CONTEXT).length
  const top = Math.max(line - CONTEXT, 1)
  const shown = buffer.slice(startOfLast(buffer, lexerLine - line + CONTEXT + 1)).split('\n', 2 * CONTEXT + 1)
  const rows = shown.map((text, index) => {
    const row = `${String(top + index).padStart(width)}  ${text}`
    return top + index === line ? `${row}\n${'^'.padStart(width + col + 2)}` : row
  })
  return `${message} at line ${line} col ${col}:\n\n${rows.join('\n')}`
}
