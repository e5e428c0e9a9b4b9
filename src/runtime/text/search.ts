// Binary search over anything that is in order.

/** How many of the numbers below `length` pass a test. Those that pass come first. */
export function countWhere(length: number, passes: (index: number) => boolean): number {
  let low = 0
  for (let high = length; low < high; ) {
    const middle = (low + high) >> 1
    if (passes(middle)) low = middle + 1
    else high = middle
  }
  return low
}
