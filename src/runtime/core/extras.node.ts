// extras.ts for Node, where the size of a bundle does not count.

import { readDecimal } from '../text/decimal.js'
import type { Extras } from './extras.js'
import { sifter } from './sifter.js'
import { teachUntil } from './until.js'

export const extras: Extras = { sifter, teachUntil, readDecimal }
