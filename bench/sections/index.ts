import type { Section } from '../context.js'

export interface Listing {
  /** Loaded on demand, so that a short run does not wait for a browser driver or a bundler. */
  load(): Promise<Section>
  /** The cases that it takes when none are named, if not all. */
  cases?: string[]
  /** It builds a peer from each spec, so `--check` gives it every case and not only the first. */
  checksEveryCase?: boolean
  /** It runs on a user's spec and file when no sections are named. */
  forOwnFile?: boolean
}

const SOURCE_CODE = ['javascript', 'javascript-light', 'python', 'c']
const DATA = ['json-indented', 'css', 'csv']
const LARGE_FILES = ['javascript', 'json-indented', 'csv']

export const SECTIONS: Record<string, Listing> = {
  inputs: { load: async () => (await import('./inputs.js')).run, forOwnFile: true },
  scan: { load: async () => (await import('./scan.js')).run, checksEveryCase: true, forOwnFile: true },
  tokenize: { load: async () => (await import('./tokenize.js')).run, checksEveryCase: true, forOwnFile: true },
  'held-out': { load: async () => (await import('./held-out.js')).run },
  languages: { load: async () => (await import('./languages.js')).run },
  cliffs: { load: async () => (await import('./cliffs.js')).run },
  variants: { load: async () => (await import('./variants.js')).run, forOwnFile: true },
  lengths: { load: async () => (await import('./jobs.js')).lengths, cases: [...SOURCE_CODE, ...DATA] },
  names: { load: async () => (await import('./jobs.js')).names, cases: SOURCE_CODE },
  records: { load: async () => (await import('./records.js')).run },
  objects: { load: async () => (await import('./objects.js')).objects, checksEveryCase: true, forOwnFile: true },
  short: { load: async () => (await import('./objects.js')).short },
  file: { load: async () => (await import('./files.js')).file, cases: LARGE_FILES },
  index: { load: async () => (await import('./files.js')).index, cases: LARGE_FILES },
  workers: { load: async () => (await import('./workers.js')).run },
  command: { load: async () => (await import('./command.js')).run },
  document: { load: async () => (await import('./document.js')).run },
  codemirror: { load: async () => (await import('./codemirror.js')).run },
  browser: { load: async () => (await import('./browser.js')).strings },
  blob: { load: async () => (await import('./browser.js')).blob, cases: LARGE_FILES },
  recompile: { load: async () => (await import('./drop-in.js')).recompile, cases: ['json-indented', 'css', 'sql'] },
  parse: { load: async () => (await import('./drop-in.js')).parse },
  cold: { load: async () => (await import('./cold.js')).run },
  tables: { load: async () => (await import('./tables.js')).run },
  size: { load: async () => (await import('./size.js')).run },
  memory: { load: async () => (await import('./memory.js')).run, cases: ['minified', 'csv'] },
  linear: { load: async () => (await import('./linear.js')).run },
}
