// Recognises a table that is read with the shipped spec for another separator. Nothing fails then: each line is one field.
// The playground uses this too, so it imports nothing of Node's.

const DIALECTS = [
  { spec: 'csv', separator: ',', plural: 'commas' },
  { spec: 'tsv', separator: '\t', plural: 'tabs' },
  { spec: 'csv-semicolon', separator: ';', plural: 'semicolons' },
]

/** How many of a file's first bytes are looked at. */
export const GLANCE = 1 << 14

/** The spec to use, if the first line lacks this one's separator and has another outside its quotes. */
export function otherDialect(spec: string, head: () => string): { spec: string; reason: string } | undefined {
  const own = DIALECTS.find((dialect) => dialect.spec === spec)
  if (!own) return undefined
  const [line] = head()
    .replace(/"[^"]*"?/g, '')
    .split(/[\r\n]/)
  const other = line.includes(own.separator) ? undefined : DIALECTS.find(({ separator }) => line.includes(separator))
  return other && { spec: other.spec, reason: `the first line has ${other.plural} and no ${own.plural}` }
}
