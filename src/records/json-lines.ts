// JSON Lines: the tree of the paths that are wanted, and what is wrong with a bad line.

import type { ByteStream, FileSource } from '../file/types.js'
import { Loan } from '../runtime/tokens/arrays.js'
import {
  MOST_COLUMNS,
  NODE_AFTER,
  NODE_BYTES,
  NODE_IS_WIDE,
  NODE_KEY,
  NODE_KEY_LENGTH,
  NODE_PARENT,
  PATH_BYTES,
  ROW_TOO_LONG,
} from '../table/rows.js'
import { badRow, type RecordError, type RowPlace, shown } from './errors.js'
import { checkTexts, type Format, namedColumns, TOP_ROWS, type Top } from './format.js'
import { scanRecords } from './scan.js'
import type { JsonLinesOptions, OnRows, RecordResult } from './types.js'

type Path = readonly string[]

interface PathNode {
  readonly key: string
  readonly parent: number
  after: number
}

const pathOf = (name: string): Path => name.split(/(?<!\\)\./).map((key) => key.replaceAll('\\.', '.'))

function comparePaths(a: Path, b: Path): number {
  const at = a.findIndex((key, depth) => key !== b[depth])
  return at < 0 || at >= b.length ? a.length - b.length : a[at] < b[at] ? -1 : 1
}

/** The nodes in preorder, and the node of each path. */
function treeOf(paths: readonly Path[]): { nodes: PathNode[]; ends: Map<Path, number> } {
  const nodes: PathNode[] = [{ key: '', parent: -1, after: 1 }]
  const ends = new Map<Path, number>()
  /** The nodes along the last path, from the root. */
  const trail = [0]
  for (const path of [...paths].sort(comparePaths)) {
    path.forEach((key, depth) => {
      if (nodes[trail[depth + 1]]?.key === key) return
      trail.splice(depth + 1, Infinity, nodes.push({ key, parent: trail[depth], after: 0 }) - 1)
    })
    for (const node of trail) nodes[node].after = nodes.length
    ends.set(path, trail[path.length])
  }
  return { nodes, ends }
}

/** As PATHS has them. */
function writeNodes(nodes: readonly PathNode[]): Uint8Array {
  const size = nodes.reduce((sum, { key }) => sum + NODE_BYTES + 2 * key.length, 0)
  if (size > PATH_BYTES || nodes.length > MOST_COLUMNS) throw new RangeError('There are too many columns. List fewer.')
  const view = new DataView(new ArrayBuffer(size))
  let free = NODE_BYTES * nodes.length
  nodes.forEach(({ key, parent, after }, index) => {
    const put = (field: number, value: number): void => view.setInt32(NODE_BYTES * index + field, value, true)
    put(NODE_PARENT, NODE_BYTES * parent)
    put(NODE_AFTER, NODE_BYTES * after)
    put(NODE_KEY, free)
    put(NODE_KEY_LENGTH, key.length)
    put(NODE_IS_WIDE, Number(/[\x80-\uffff]/.test(key)))
    for (let at = 0; at < key.length; at++, free += 2) view.setUint16(free, key.charCodeAt(at), true)
  })
  return new Uint8Array(view.buffer)
}

function explain(place: RowPlace, text: string, before: string): RecordError {
  const [character] = text.slice(before.length)
  const spelled = character < ' ' ? JSON.stringify(character) : `"${shown(character ?? '')}"`
  const code = character > '~' ? ` (U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')})` : ''
  const reason = !text.trim()
    ? 'it has only blanks'
    : character
      ? `${spelled}${code} is out of place at column ${before.length + 1}`
      : 'it ends inside a value, and each line must hold a whole one'
  return badRow('json', place, `is not JSON, since ${reason}`, text)
}

function jsonFormat(names: string[], paths: readonly Path[]): Format {
  const { nodes, ends } = treeOf(paths)
  return {
    syntax: { kind: 'json', paths: writeNodes(nodes) },
    ...namedColumns(names, 'List it in the option `columns`.'),
    sheet: (table) => ({ spans: (index) => table.column(ends.get(paths[index]) as number) }),
    unescape: (written) => JSON.parse(`"${written}"`),
    explain: (place, text, _, before) => explain(place, text, before()),
  }
}

function keysOf(line: string): string[] | undefined {
  try {
    return /^\s*\{/.test(line) ? Object.keys(JSON.parse(line)) : undefined
  } catch {
    // The scan reports the line when it gets there.
    return undefined
  }
}

/** The keys of the first object near the top, or undefined to ask for more. */
function firstKeys(top: Top): string[] | undefined {
  const { reader, source, isLast } = top
  const { column, outcome } = reader.read({ kind: 'lines' }, top, 0, Infinity, new Loan(false))
  const { starts, ends } = column(0)
  for (let row = 0; row < Math.min(starts.length, TOP_ROWS); row++) {
    const keys = keysOf(source.slice(starts[row], ends[row]))
    if (keys) return keys
  }
  return isLast || starts.length >= TOP_ROWS || outcome === ROW_TOO_LONG ? [] : undefined
}

function formatOfFirst(top: Top): Format | undefined {
  const keys = firstKeys(top)
  return (
    keys &&
    jsonFormat(
      keys,
      keys.map((key) => [key]),
    )
  )
}

/** Reads a file with one JSON value on each line, checks every line, and calls `onRows` with one batch after another. */
export async function scanJsonLines<const C extends string = string>(
  file: FileSource | ByteStream,
  onRows: OnRows<C>,
  options: JsonLinesOptions<C> = {},
): Promise<RecordResult> {
  const { columns } = options
  checkTexts('columns', columns)
  const format = columns ? jsonFormat([...columns], columns.map(pathOf)) : formatOfFirst
  return scanRecords(file, onRows as OnRows, { ...options, decimal: undefined }, format)
}
