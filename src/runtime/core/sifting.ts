// The sifter that searches use, once the compiler or spanlex/replace has brought it. A browser's bundle of `load` alone
// goes without, and leaves its searches to the lanes.

import type { Sifter } from './sifter.js'

export const sifting: { sifter?: Sifter } = {}
