import type { Section } from '../context.js'

export interface Listing {
  /** Loaded on demand, so that a section finds no code of another in its process. */
  load(): Promise<Section>
  /** The cases that it takes when none are named, if not all. */
  cases?: string[]
  /** The peers that it takes on the built-in cases when none are named, if not all. */
  peers?: string[]
  /** It builds a peer from each spec, so `--check` gives it all of its cases and not only the first. */
  checksEveryCase?: boolean
  /** It runs on a user's spec and file when no sections are named. */
  forOwnFile?: boolean
}

const SOURCE_CODE = ['javascript', 'javascript-light', 'python', 'c']
const COMMON = [
  'javascript',
  'python',
  'c',
  'json-compact',
  'json-indented',
  'json-non-ascii',
  'css',
  'csv',
  'log',
  'sql',
]

export const SECTIONS: Record<string, Listing> = {
  records: { load: async () => (await import('./records.js')).run },
  workers: { load: async () => (await import('./workers.js')).run },
  search: { load: async () => (await import('./search.js')).run },
  words: { load: async () => (await import('./words.js')).run },
  redact: { load: async () => (await import('./redact.js')).run },
  names: { load: async () => (await import('./names.js')).run, cases: SOURCE_CODE },
  languages: { load: async () => (await import('./languages.js')).run },
  cold: { load: async () => (await import('./cold.js')).run },
  'held-out': { load: async () => (await import('./held-out.js')).run },
  scan: { load: async () => (await import('./scan.js')).run, peers: ['re2c'], checksEveryCase: true, forOwnFile: true },
  tokenize: {
    load: async () => (await import('./tokenize.js')).run,
    cases: [...COMMON, 'russian', 'long-strings'],
    checksEveryCase: true,
    forOwnFile: true,
  },
  objects: {
    load: async () => (await import('./objects.js')).objects,
    cases: COMMON,
    checksEveryCase: true,
    forOwnFile: true,
  },
  short: { load: async () => (await import('./objects.js')).short, cases: COMMON },
  file: { load: async () => (await import('./file.js')).run, cases: ['javascript', 'json-indented', 'csv'] },
  baseline: { load: async () => (await import('./baseline.js')).run },
}
