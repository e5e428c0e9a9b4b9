// sifting.ts for Node, where the size of a bundle does not count.

import { type Sifter, sifter } from './sifter.js'

export const sifting: { sifter?: Sifter } = { sifter }
