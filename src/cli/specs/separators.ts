// Recognises a table that is read with the shipped spec for another separator. Nothing fails then: each line is one field.

import { headOf } from '../io/input.js'
import { tell } from '../io/messages.js'
import { shippedFile } from './shipped.js'

const DIALECTS = [
  { spec: 'csv', separator: ',', plural: 'commas' },
  { spec: 'tsv', separator: '\t', plural: 'tabs' },
  { spec: 'csv-semicolon', separator: ';', plural: 'semicolons' },
]
const GLANCE = 1 << 14

/** Warns if the file's first line lacks the spec's separator, and has another outside its quotes. */
export function warnOfSeparator(spec: string, file: string): void {
  const own = shippedFile(spec) && DIALECTS.find((dialect) => dialect.spec === spec)
  if (!own) return
  const head = headOf(file, GLANCE)?.toString('latin1') ?? ''
  const [line] = head.replace(/"[^"]*"?/g, '').split(/[\r\n]/)
  const other = !line.includes(own.separator) && DIALECTS.find(({ separator }) => line.includes(separator))
  if (!other) return
  const message = `the first line has ${other.plural} and no ${own.plural}; if they separate its fields, use the spec ${other.spec}`
  tell('warning', { file }, message)
}
