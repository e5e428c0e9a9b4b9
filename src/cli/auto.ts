// `spanlex lex auto`: the shipped spec for each input, by the input's name.

import { compile } from '../compile/compile.js'
import { languageNameOf } from '../languages/names.js'
import { Failure } from './failure.js'
import { chosenTypes, type LexOptions, makePlan, type Plan } from './plan.js'
import { openSpec } from './specs/open.js'
import { isName, shippedNames, shippedPath } from './specs/shipped.js'

/** A file of that name is still a spec. */
export function isAuto(argument: string): boolean {
  return argument === 'auto' && isName(argument)
}

export function noSpecFor(file: string): Failure {
  return new Failure(file, `its name picks no spec; in place of auto, give one of ${shippedNames().join(', ')}`)
}

/** By the name of each spec that an input needs. Counts and summaries go into one report. */
export async function autoPlans(inputs: readonly string[], options: LexOptions): Promise<Map<string, Plan>> {
  const plans = new Map<string, Plan>()
  const names = [...new Set(inputs.flatMap((input) => languageNameOf(input) ?? []))]
  const sources = await Promise.all(names.map((name) => openSpec(shippedPath(name), options)))
  // A type in --only need not be in every language.
  const types = options.only && sources.map((source) => source.use((spec) => compile(spec).types))
  const only = types && names.length > 0 ? chosenTypes(options, [...new Set(types.flat())], 'auto') : undefined
  for (const [index, source] of sources.entries()) {
    const plan = makePlan(source, { ...options, only: only?.filter((type) => types?.[index].includes(type)) })
    const { report } = plans.get(names[0]) ?? plan
    plans.set(names[index], report.hasRows ? plan : { ...plan, report })
  }
  return plans
}
