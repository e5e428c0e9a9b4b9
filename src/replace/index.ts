// The entry point spanlex/replace.

export { replaceFile } from './file.js'
export type { ReplaceFileOptions, Replacements, ReplaceOptions } from './types.js'
export { replace, toHtml } from './whole.js'
