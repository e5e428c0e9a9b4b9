// A user's rules, in any of moo's shapes -> for each state, a plain list of rules in order of priority.

import { isRegExp } from '../../spec/shape.js'

/** A rule with its defaults. It keeps the user's other keys too, since hooks are called with it as `this`. */
export interface FullRule {
  defaultType: string
  /** Literals, longest first, and then regexes as written. Not yet checked. */
  match: unknown[]
  lineBreaks: boolean
  pop: number | boolean
  next: string | null
  push: string | null
  error: boolean
  fallback: boolean
  value: ((text: string) => string) | null
  type: ((text: string) => string | undefined) | string | null
  shouldThrow: boolean
}

type Written = Partial<Omit<FullRule, 'match'>> & { match?: unknown; include?: unknown }

export class Include {
  constructor(readonly state: string) {}
}

export type Item = FullRule | Include

function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [value]
}

function isOptions(value: unknown): value is Written {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !isRegExp(value)
}

function priority(pattern: unknown): number {
  return typeof pattern === 'string' ? pattern.length : -1
}

export function fullRule(name: string, written: Written): FullRule {
  if (written.include) throw new Error('Matching rules cannot also include states')
  const rule: FullRule = {
    defaultType: name,
    match: [],
    lineBreaks: Boolean(written.error || written.fallback),
    pop: false,
    next: null,
    push: null,
    error: false,
    fallback: false,
    value: null,
    type: null,
    shouldThrow: false,
  }
  Object.assign(rule, written)
  if (typeof rule.type === 'string' && rule.type !== name) {
    throw new Error(`Type transform cannot be a string (type '${rule.type}' for token '${name}')`)
  }
  if (Array.isArray(rule.match)) rule.match = [...rule.match].sort((a, b) => priority(b) - priority(a))
  else rule.match = rule.match ? [rule.match] : []
  return rule
}

function includesOf(names: unknown): Include[] {
  return listOf(names).map((name) => new Include(name as string))
}

/** Bare patterns that stand next to each other make one rule, and so are sorted together. */
function addNamed(items: Item[], name: string, written: unknown): void {
  const parts = listOf(written)
  for (let from = 0, to = 1; from < parts.length; from = to++) {
    const part = parts[from]
    if (isOptions(part)) items.push(fullRule(name, part))
    else {
      while (to < parts.length && !isOptions(parts[to])) to++
      items.push(fullRule(name, { match: parts.slice(from, to) }))
    }
  }
}

export function readRules(rules: object): Item[] {
  const items: Item[] = []
  if (Array.isArray(rules)) {
    for (const written of rules as Written[]) {
      if (written.include) items.push(...includesOf(written.include))
      else if (written.type) items.push(fullRule(written.type as string, written))
      else throw new Error(`Rule has no type: ${JSON.stringify(written)}`)
    }
    return items
  }
  for (const name of Object.getOwnPropertyNames(rules)) {
    const written = (rules as Record<string, unknown>)[name]
    if (name === 'include') items.push(...includesOf(written))
    else addNamed(items, name, written)
  }
  return items
}

/** A state is included once, and an item that the list already has, even further on, keeps the place it has. */
function expand(state: string, items: readonly Item[], lists: ReadonlyMap<string, readonly Item[]>): FullRule[] {
  const rules: FullRule[] = []
  const placed = new Set(items)
  const visited = new Set([state])
  const visit = (item: Item): void => {
    if (!(item instanceof Include)) {
      rules.push(item)
      return
    }
    const name = String(item.state)
    if (visited.has(name)) return
    visited.add(name)
    const fresh = lists.get(name)?.filter((other) => !placed.has(other))
    if (!fresh) throw new Error(`Cannot include nonexistent state '${name}' (in state '${state}')`)
    for (const other of fresh) placed.add(other)
    fresh.forEach(visit)
  }
  items.forEach(visit)
  return rules
}

/** States are expanded in order and in place, which decides the order of rules where includes form a cycle. */
export function readStates(states: Readonly<Record<string, object>>): Map<string, readonly Item[]> {
  const common = states.$all ? readRules(states.$all) : []
  const lists = new Map<string, readonly Item[]>()
  for (const name of Object.getOwnPropertyNames(states)) {
    if (name !== '$all') lists.set(name, readRules(states[name]).concat(common))
  }
  for (const [name, items] of lists) {
    if (items.some((item) => item instanceof Include)) lists.set(name, expand(name, items, lists))
  }
  return lists
}
