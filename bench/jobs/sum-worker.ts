// The task of a Piscina worker: the sum of a column of a CSV file, or of a part of it.

import type { FilePart, PartResult } from 'spanlex/file'
import { type Rows, scanCsv } from 'spanlex/records'

export interface Task {
  path: string
  column: string
  part?: FilePart
}

/** In whole hundredths, so that the sums of the parts add up to that of the file exactly. */
export default async function run({ path, column, part }: Task): Promise<PartResult<number>> {
  let value = 0
  function add(rows: Rows): void {
    const numbers = rows.column(column).numbers()
    let sum = 0
    for (let i = 0; i < numbers.length; i++) sum += Math.floor(100 * numbers[i] + 0.5)
    value += sum
  }
  const { seam } = await scanCsv(path, add, { columns: [column], part })
  return { seam, value }
}
