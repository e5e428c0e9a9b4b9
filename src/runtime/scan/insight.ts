// What files and replacing ask of the core. These are no methods of the scanner, so that other bundles leave them out.

export { isWellFormed, walkOf } from '../core/insight.js'
export { countLineEnds } from '../core/reading.js'
