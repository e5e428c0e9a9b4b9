// What the command line chose, and the steps that sections share.

import { Mismatch } from './measure.js'
import { Unsupported } from './peers/pattern.js'
import type { Cells, Report, Row } from './report.js'
import type { Work } from './work/work.js'

export const PEERS = ['moo', 'chevrotain', 'sticky', 're2c', 'flex'] as const

export type Peer = (typeof PEERS)[number]

export interface Context {
  works: Work[]
  peers: ReadonlySet<string>
  rounds: number
}

export type Section = (context: Context) => Promise<Report[]>

/** Makes a row for each case, unless `cells` gives none. */
export async function rowsOf(context: Context, cells: (work: Work) => Promise<Cells | undefined>): Promise<Row[]> {
  const rows: Row[] = []
  for (const work of context.works) {
    try {
      const found = await cells(work)
      if (found) rows.push({ label: work.name, cells: found })
    } catch (error) {
      throw error instanceof Mismatch ? new Mismatch(`${work.name}: ${error.message}`) : error
    }
  }
  return rows
}

/** What `make` returns or, where the spec cannot be put to `who`, `undefined` and a note that says why. */
export async function ifSupported<T>(notes: string[], who: string, make: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await make()
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error
    const note = `Left out ${who}: ${error.message.replace(/\.?$/, '.')}`
    if (!notes.includes(note)) notes.push(note)
    return undefined
  }
}
