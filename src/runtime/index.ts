// spanlex/runtime: runs saved tables, with no compiler in the bundle.

export { useCore } from './core.js'
export { LexError, type LexErrorCode, TableError } from './errors.js'
export { load } from './load.js'
export type * from './types.js'
