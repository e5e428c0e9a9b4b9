import { languageNameOf } from './lexing/internals.js'
import type { Work } from './share.js'

/** A line of the Example list. The `id` of a shipped spec is its name. */
export interface Entry extends Work {
  id: string
  title: string
}

/** Filled in by build.ts. */
declare const BUILT_IN_EXAMPLES: Entry[]

export const EXAMPLES: readonly Entry[] = BUILT_IN_EXAMPLES

/** Dialects whose files go by each other's names. */
const KIN = [
  ['csv', 'csv-semicolon', 'tsv'],
  ['sql', 'mysql', 'postgresql'],
]

export const exampleWith = (spec: string): Entry | undefined => EXAMPLES.find((each) => each.spec === spec)

export function exampleFor({ name }: File): Entry | undefined {
  const language = languageNameOf(name)
  return EXAMPLES.find(({ id }) => id === language)
}

export function areKin(a: Entry, b: Entry): boolean {
  return a === b || KIN.some((ids) => ids.includes(a.id) && ids.includes(b.id))
}
