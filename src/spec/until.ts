// Checks the references in an `until` against the groups of a pattern.

import type { ParsedPattern } from '../pattern/ir.js'
import { groupNumber, REFERENCE } from '../table/until.js'
import { suggestion } from './diagnostics.js'

/** Whether filling the text in takes more than the whole match. */
export function readsGroups(until: string | undefined): boolean {
  return !!until && [...until.matchAll(REFERENCE)].some(([, , digits, name]) => (digits ?? name) !== undefined)
}

/** What is wrong with the first reference that cannot be filled in. */
export function badReference(until: string, { groups }: ParsedPattern): string | undefined {
  const orSign = 'or write $$ for a dollar sign'
  for (const [reference, sign, digits, name] of until.matchAll(REFERENCE)) {
    const has = `"until" has ${reference}, but`
    if (sign === '`' || sign === "'") return `${has} only $&, $1 and $<name> are filled in; use one of those, ${orSign}`
    if (name !== undefined && !groups.includes(name)) {
      const names = groups.filter((group) => group !== null)
      return `${has} the pattern has no group of that name${suggestion(name, names) || `; add (?<${name}>…), ${orSign}`}`
    }
    const number = digits === undefined ? -1 : Number(groupNumber(digits, groups.length))
    if (number === 0 || number > groups.length) {
      const count = ['no groups', 'one group'][groups.length] ?? `${groups.length} groups`
      return `${has} the pattern has ${count}; add a group, use $& for the whole match, ${orSign}`
    }
  }
  return undefined
}
