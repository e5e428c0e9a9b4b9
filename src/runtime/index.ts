// spanlex/runtime: runs saved tables, with no compiler in the bundle.

export { LexError, type LexErrorCode, type LexFailure, TableError } from '../contract/errors.js'
export * from '../contract/lexer.js'
export type * from '../contract/tokens.js'
export { startCore, useCore } from './core/core.js'
export { load } from './scan/load.js'
export { Interner } from './tokens/interner.js'
