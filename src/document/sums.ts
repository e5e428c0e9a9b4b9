// A list of counts whose running totals can be read and searched in logarithmic time: a Fenwick tree. Node n holds the
// sum of the `n & -n` counts that end with count n - 1.

/** `items` with `removed` of them replaced. It is the same array if the length does not change. */
export function replaced<T>(items: T[], first: number, removed: number, added: readonly T[]): T[] {
  if (removed !== added.length) return items.slice(0, first).concat(added, items.slice(first + removed))
  for (let index = 0; index < removed; index++) items[first + index] = added[index]
  return items
}

export class Sums {
  private counts: number[] = []
  private nodes = new Int32Array(1)

  set(index: number, count: number): void {
    const { nodes } = this
    const change = count - this.counts[index]
    this.counts[index] = count
    for (let node = index + 1; change && node < nodes.length; node += node & -node) nodes[node] += change
  }

  /** Takes linear time if it changes the length of the list. */
  replace(first: number, removed: number, added: readonly number[]): void {
    if (removed === added.length) {
      for (let index = 0; index < removed; index++) this.set(first + index, added[index])
      return
    }
    this.counts = replaced(this.counts, first, removed, added)
    const nodes = new Int32Array(this.counts.length + 1)
    nodes.set(this.counts, 1)
    for (let node = 1; node < nodes.length; node++) {
      const parent = node + (node & -node)
      if (parent < nodes.length) nodes[parent] += nodes[node]
    }
    this.nodes = nodes
  }

  /** The total of the counts before `index`. */
  before(index: number): number {
    let total = 0
    for (let node = index; node; node -= node & -node) total += this.nodes[node]
    return total
  }

  /** The first count that takes the total past `total`, or the length of the list if none does. */
  passing(total: number): number {
    const { nodes } = this
    let index = 0
    let left = total
    for (let step = 1 << (31 - Math.clz32(nodes.length)); step; step >>= 1) {
      if (index + step >= nodes.length || nodes[index + step] > left) continue
      index += step
      left -= nodes[index]
    }
    return index
  }
}
