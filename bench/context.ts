// What the command line chose, and the steps that sections share.

import { Mismatch, type RaceOptions } from './measure.js'
import { Unsupported } from './peers/pattern.js'
import { type Cells, LEFT_OUT, type Report, type Row } from './report.js'
import type { Case } from './work/cases.js'
import { Work } from './work/work.js'

export const PEERS = ['moo', 'chevrotain', 'sticky', 're2c', 'flex'] as const

export interface Context extends RaceOptions {
  cases: Case[]
  peers: ReadonlySet<string>
  /** The folder of another build of spanlex. */
  baseline?: string
  /** Records a row that could not be measured, which fails the run once the others are done. */
  fail(message: string): void
}

export type Section = (context: Context) => Promise<Report[]>

/** The size of an input that a section makes: `bytes`, or a small one where only the answers are checked. */
export function sizeFor(context: Context, bytes: number): number {
  return context.check ? bytes / 50 : bytes
}

/** Makes a row for each item, unless `cells` gives none or fails. */
export async function rowsFor<T extends { name: string }>(
  context: Context,
  items: readonly T[],
  cells: (item: T) => Promise<Cells | undefined>,
): Promise<Row[]> {
  const rows: Row[] = []
  for (const item of items) {
    try {
      const found = await cells(item)
      if (found) rows.push({ label: item.name, cells: found })
    } catch (error) {
      if (!(error instanceof Error)) throw error
      context.fail(`${item.name}: ${error instanceof Mismatch ? error.message : error.stack}`)
    }
  }
  return rows
}

/** Makes a row for each of the chosen cases. */
export function rowsOf(context: Context, cells: (work: Work) => Promise<Cells | undefined>): Promise<Row[]> {
  return rowsFor(context, context.cases, (source) => cells(new Work(source, context)))
}

/** What `make` returns or, where the spec cannot be put to `who`, `undefined` and a note that says why. */
export async function ifSupported<T>(notes: string[], who: string, make: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await make()
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error
    const note = `${LEFT_OUT} ${who}: ${error.message.replace(/\.?$/, '.')}`
    if (!notes.includes(note)) notes.push(note)
    return undefined
  }
}
