// `npm test` is to be quick, and `npm run test:full` thorough. They run the same files, with more or less effort.

import { test } from 'vitest'

export const IS_FULL = process.env.MODE === 'full'

/** Of a number of random runs, or of what those must find: all in `test:full`, and else a quarter. */
export const share = (count: number) => (IS_FULL ? count : Math.ceil(count / 4))

/** `test`, for a slow one among quick ones. Only `test:full` runs it. */
export const slow = test.runIf(IS_FULL)
