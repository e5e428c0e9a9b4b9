// The build supplies this module: see scripts/languages.ts.

import type { Language } from './types.js'

/** Imports `spanlex/languages/NAME`. Each import is written out, so that a bundler can make a chunk of it. */
export const MODULES: Readonly<
  Record<string, () => Promise<{ default: Language['lexer']; categories: Language['categories'] }>>
>
