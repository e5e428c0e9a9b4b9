// The spec as users write it. One shape serves TypeScript and JSON files.

/** A literal string, a RegExp, or regex source (the form for JSON files and for fragments). */
export type Pattern = string | RegExp | { readonly regex: string; readonly flags?: string }

export interface RuleOptions {
  readonly match: Pattern | readonly Pattern[]
  /** Matched but not reported. */
  readonly skip?: boolean
  /** The text becomes the front of the next token. */
  readonly more?: boolean
  readonly ignoreCase?: boolean
  /** Goes back through this many saved modes, or as many as there are. `true` is 1. It comes before `next`. */
  readonly pop?: boolean | number
  /** Replaces the current mode. It comes before `push`. */
  readonly next?: string
  /** Saves the current mode and enters this one. */
  readonly push?: string
  /** The rule only changes the mode: it takes no text and gives no token. */
  readonly peek?: boolean
  /** The token runs on through this text. `$&`, `$1`, `$<name>` and `$$` are filled in from the match. */
  readonly until?: string
  /** Gives `token.value`. */
  readonly value?: (text: string) => unknown
  /**
   * Returns how many UTF-16 units of `rest` the token takes too, or `undefined` to be called again with more. `isEnd` is
   * true when `rest` is all that is left.
   */
  readonly extend?: (rest: string, matched: string, ...isEnd: boolean[]) => number | undefined
}

/** One empty token at the end of the input, if the scan ends in this rule's mode. */
export interface EndRuleOptions extends Pick<RuleOptions, 'skip' | 'pop' | 'next' | 'push' | 'value'> {
  readonly atEnd: boolean
}

export type Rule = Pattern | RuleOptions | EndRuleOptions | readonly (Pattern | RuleOptions | EndRuleOptions)[]

export type ListedRule =
  ((RuleOptions | EndRuleOptions) & { readonly type: string }) | { readonly $include: string | readonly string[] }

/** Rules by name, or as a list when a name repeats or is a number. `$include` splices in another mode's rules. */
export type Rules = { readonly [name: string]: Rule } | readonly ListedRule[]

export type Strategy = 'longest' | 'first' | 'posix'

/** `rules` beside `modes` come first in the start mode. */
export type Spec = (
  | { readonly rules: Rules }
  | { readonly modes: { readonly [name: string]: Rules }; readonly start?: string }
) & {
  /** Regex source, used as `(?&name)` in a `regex` string. */
  readonly fragments?: { readonly [name: string]: string | RegExp }
  readonly strategy?: Strategy
  readonly ignoreCase?: boolean
  readonly $schema?: string
}

export interface CompileOptions {
  readonly engine?: 'auto' | 'dense' | 'lazy'
  /** The most states that a dense table may have. */
  readonly maxStates?: number
  /** The size of the lazy engine's cache. */
  readonly cacheBytes?: number
  /** `false` refuses patterns that need the host's RegExp. */
  readonly hostPatterns?: boolean
}

type NamesOf<R> = R extends readonly (infer Entry)[]
  ? Entry extends { readonly type: infer Name extends string }
    ? Name
    : never
  : Exclude<`${keyof R & (string | number)}`, '$include'>

/** The union of a spec's rule names. */
export type TypesOf<S> = S extends { readonly rules: infer R }
  ? NamesOf<R | (S extends { readonly modes: infer M } ? M[keyof M] : never)>
  : S extends { readonly modes: infer M }
    ? NamesOf<M[keyof M]>
    : string

export interface Diagnostic {
  severity: 'error' | 'warning' | 'info'
  code: string
  message: string
  mode?: string
  rule?: string
  /** The other rule of a conflict. */
  other?: string
  /** An input that shows the problem. */
  example?: string
  /** The keys that lead from the top of the spec to the place. */
  path?: (string | number)[]
}
