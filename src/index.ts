export { compile } from './compile/compile.js'
export * from './runtime/index.js'
export { SpecError } from './spec/diagnostics.js'
export type * from './spec/types.js'
