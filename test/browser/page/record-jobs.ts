// Jobs on spanlex/records.

import { Interner } from 'spanlex'
import { type RecordError, type Rows, scanCsv, scanJsonLines, scanLines } from 'spanlex/records'

const columns = ['city', 'n']
const textOf = (top: string, pair: string) => `${top}\n${pair.repeat(10_000)}bad;row;here`

async function sum(scan, content: BlobPart) {
  const cities = new Interner()
  const [sums, badLines]: number[][] = [[], []]
  function add(rows: Rows) {
    const numbers = rows.column('n').numbers()
    cities.ids(rows.column('city')).forEach((id, i) => {
      sums[id] = (sums[id] ?? 0) + numbers[i]
    })
  }
  const onBadRow = ({ line }: RecordError) => badLines.push(line)
  const { rows } = await scan(new File([content], 'records'), add, { columns, onBadRow })
  return { sums: sums.map((sum, id) => `${cities.text(id)} ${sum}`), rows, badLines }
}

export const recordJobs = {
  /** The same rows in each format, and in UTF-16, all at once. */
  sumRecords() {
    const csv = textOf('city;n', '"Köln, ""Dom""";1.5\r\n日本;2\r\n')
    const byPattern = (file, onRows, options) => scanLines(file, /^(?<n>[\d.]+) (?<city>.+)/, onRows, options)
    return Promise.all([
      sum(scanCsv, csv),
      sum(
        scanCsv,
        Uint16Array.from(`\ufeff${csv}`, (character) => character.charCodeAt(0)),
      ),
      sum(scanJsonLines, textOf('', '{"city":"K\\u00f6ln, \\"Dom\\"","n":1.5}\n{"n":2,"city":"日本"}\n')),
      sum(byPattern, textOf('', '1.5 Köln, "Dom"\n2 日本\n')),
    ])
  },
}
