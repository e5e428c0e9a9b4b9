// For code outside the runtime that counts lines with no lexer.

export { countLineEnds } from '../core/reading.js'
