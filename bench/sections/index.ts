import type { Section } from '../context.js'

export interface Listing {
  /** Loaded on demand, so that a short run does not wait for a browser driver or a bundler. */
  load(): Promise<Section>
  /** The section has inputs of its own and takes no cases. */
  fixed?: boolean
  /** It runs on a user's spec and file when no sections are named. */
  forOwnFile?: boolean
}

export const SECTIONS: Record<string, Listing> = {
  scan: { load: async () => (await import('./scan.js')).run, forOwnFile: true },
  scalar: { load: async () => (await import('./variants.js')).scalar },
  stream: { load: async () => (await import('./variants.js')).stream, forOwnFile: true },
  lazy: { load: async () => (await import('./variants.js')).lazy },
  tokenize: { load: async () => (await import('./tokenize.js')).run, forOwnFile: true },
  objects: { load: async () => (await import('./objects.js')).objects, forOwnFile: true },
  short: { load: async () => (await import('./objects.js')).short },
  recompile: { load: async () => (await import('./drop-in.js')).recompile },
  parse: { load: async () => (await import('./drop-in.js')).parse, fixed: true },
  cold: { load: async () => (await import('./cold.js')).run, fixed: true },
  memory: { load: async () => (await import('./memory.js')).run },
  linear: { load: async () => (await import('./linear.js')).run, fixed: true },
  tables: { load: async () => (await import('./tables.js')).run, fixed: true },
  browser: { load: async () => (await import('./browser.js')).run },
}
