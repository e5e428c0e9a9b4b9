// What TypeScript works out from a spec: its modes and its tokens' values, and the check of the spec against its own names.

import type { Pattern, Rule, Spec, Strategy } from './spec.js'
import type { NameAmong } from './tokens.js'

/** The union of a spec's mode names. */
export type ModesOf<S> = S extends { readonly modes: infer M }
  ? `${keyof M & (string | number)}`
  : S extends { readonly rules: unknown }
    ? 'main'
    : string

type HookResult<Hook> = Hook extends (text: string) => infer Value ? Value : string

type RuleValue<R> = R extends readonly (infer Part)[]
  ? RuleValue<Part>
  : 'value' extends keyof R
    ? HookResult<R['value']>
    : string

/** A pair of a name and a value for each rule of any of the modes `R`. */
type Pairs<R> = R extends readonly (infer Entry)[]
  ? Entry extends { readonly type: infer Name }
    ? [Name, RuleValue<Entry>]
    : never
  : { [Name in keyof R]-?: [`${Name & (string | number)}`, RuleValue<R[Name]>] }[keyof R]

type ByName<P> = {
  [Pair in P as Pair extends [infer Name extends string, unknown] ? Name : never]: Pair extends [unknown, infer Value]
    ? Value
    : never
}

type RulesOf<S> =
  (S extends { readonly rules: infer R } ? R : never) | (S extends { readonly modes: infer M } ? M[keyof M] : never)

/** The type of `token.value` for each of a spec's rule names. */
export type ValuesOf<S> = Omit<ByName<Pairs<RulesOf<S>>>, '$include'>

type Options<M> = Exclude<Rule, Pattern | readonly unknown[]> & { readonly push?: M; readonly next?: M }

/** Not an array type: beside one, TypeScript explains a faulty rule by comparing it with `string`. */
interface Parts<M> {
  readonly [index: number]: Pattern | Options<M>
  readonly length: number
}

type CheckedRules<M> =
  | { readonly [name: string]: Pattern | Options<M> | Parts<M> }
  | readonly ((Options<M> & { readonly type: string }) | { readonly $include: M | readonly M[] })[]

/** A `Spec` whose mode names are `M` and whose strategy is `Y`. In an imported JSON file both are any string. */
export type CheckedSpec<M = string, Y = string> = (
  | { readonly rules: CheckedRules<M> }
  | {
      readonly modes: { readonly [name: string]: CheckedRules<M> }
      readonly rules?: CheckedRules<M>
      readonly start?: M
    }
) &
  Omit<Spec, 'strategy'> & { readonly strategy?: Y }

/**
 * What `compile` takes. The first branch is never chosen, and is there for `S` to be inferred from. The argument is then
 * compared with the second, which unlike `S` lacks its unknown keys and its misspelt names.
 */
export type SpecArgument<S, M extends string, Y extends string> = [S] extends [never]
  ? S
  : CheckedSpec<NameAmong<ModesOf<S>, M>, NameAmong<Strategy, Y>>
