// What makes some scans faster and changes no token: the sifter of searches, and closing `until` tokens in the core. The
// compiler and spanlex/replace bring them in. A browser's bundle of `load` alone goes without.

import type { Sifter } from './sifter.js'
import type { teachUntil } from './until.js'

export interface Extras {
  sifter?: Sifter
  teachUntil?: typeof teachUntil
}

export const extras: Extras = {}
