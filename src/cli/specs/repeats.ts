// JSON.parse keeps the last of two equal keys, which would lose a rule without a word. The playground uses this too.

import type { Node } from 'jsonc-parser'

const ADVICE = 'give a rule an array of patterns, or write the rules as a list'

/** Each key that its object has had before. */
export function repeatedKeys({ type, children = [] }: Node): { message: string; offset: number; length: number }[] {
  const keys = type === 'object' ? children.flatMap((property) => property.children?.slice(0, 1) ?? []) : []
  const seen = new Set<string>()
  return keys
    .filter(({ value }) => seen.has(value) || !seen.add(value))
    .map(({ value, offset, length }) => ({
      message: `the key "${value}" is repeated, and JSON keeps only the last; ${ADVICE}`,
      offset,
      length,
    }))
    .concat(children.flatMap(repeatedKeys))
}
