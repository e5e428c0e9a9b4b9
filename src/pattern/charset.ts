// Sets of code points or code units, as sorted bounds: [a, b, c, d] holds a <= x < b and c <= x < d.

export type CharSet = readonly number[]

export const UNIT_END = 0x10000
export const CODE_POINT_END = 0x110000
export const EMPTY: CharSet = []

/** The characters from `first` to `last`, both included. */
export function range(first: number, last: number = first): CharSet {
  return [first, last + 1]
}

function combine(a: CharSet, b: CharSet, keeps: (inA: boolean, inB: boolean) => boolean): CharSet {
  const bounds: number[] = []
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const bound = Math.min(a[i] ?? Infinity, b[j] ?? Infinity)
    if (a[i] === bound) i++
    if (b[j] === bound) j++
    if (keeps(i % 2 === 1, j % 2 === 1) !== (bounds.length % 2 === 1)) bounds.push(bound)
  }
  return bounds
}

export function union(sets: readonly CharSet[]): CharSet {
  if (sets.length < 2) return sets[0] ?? EMPTY
  const half = sets.length >> 1
  return combine(union(sets.slice(0, half)), union(sets.slice(half)), (inA, inB) => inA || inB)
}

export function intersect(a: CharSet, b: CharSet): CharSet {
  return combine(a, b, (inA, inB) => inA && inB)
}

export function subtract(a: CharSet, b: CharSet): CharSet {
  return combine(a, b, (inA, inB) => inA && !inB)
}

/** Everything else: among code points if `unicode`, or else among code units. */
export function complement(set: CharSet, unicode: boolean): CharSet {
  return subtract([0, unicode ? CODE_POINT_END : UNIT_END], set)
}

export function shift(set: CharSet, by: number): CharSet {
  return set.map((bound) => bound + by)
}
