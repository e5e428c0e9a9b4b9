// What makes some scans faster and changes no token: the sifter of searches, closing `until` tokens in the core, and reading
// a single decimal with no string. The compiler and spanlex/replace bring them in. A browser's bundle of `load` alone
// goes without.

import type { readDecimal } from '../text/decimal.js'
import type { Sifter } from './sifter.js'
import type { teachUntil } from './until.js'

export interface Extras {
  sifter?: Sifter
  teachUntil?: typeof teachUntil
  readDecimal?: typeof readDecimal
}

export const extras: Extras = {}
