/** The last index of a sorted list whose value is at most `value`, or 0 if there is none. */
export function lastAtMost(sorted: readonly number[], value: number): number {
  let low = 0
  for (let high = sorted.length; high - low > 1; ) {
    const middle = (low + high) >> 1
    if (sorted[middle] <= value) low = middle
    else high = middle
  }
  return low
}
