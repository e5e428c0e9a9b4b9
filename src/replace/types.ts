// The public types of spanlex/replace. `T` is the union of a lexer's rule names, `K` the type of its token objects, and `M`
// the union of its mode names.

import type { ScanOptions } from '../contract/lexer.js'
import type { Token } from '../contract/tokens.js'
import type { FileOptions } from '../file/types.js'

/** By token type: a text, in which `$&`, `$<name>` and `$$` are filled in, or a function. */
export type Replacements<T extends string = string, K = Token<T>> = {
  readonly [Type in T | '$error']?: string | ((token: K) => string)
}

interface Unmatched {
  /** Text that no rule matches is copied, unless this is `'throw'`. */
  unmatched?: 'skip' | 'throw'
}

type Chosen = 'unmatched' | 'only' | 'keepSkipped'

export interface ReplaceOptions<M extends string = string> extends Omit<ScanOptions<M>, Chosen>, Unmatched {}

export interface ReplaceFileOptions<M extends string = string> extends Omit<FileOptions<M>, Chosen>, Unmatched {}
