/** Its bracket and its quote are open for a while. */
const TYPED = 'log("a", 1); '

export const KEYSTROKES = TYPED.length * 2

/** The changes that type a statement a character at a time, and then delete it again. */
export function keystrokes(cursor: number): { from: number; to: number; insert: string }[] {
  const typing = Array.from(TYPED, (insert, i) => ({ from: cursor + i, to: cursor + i, insert }))
  return [...typing, ...typing.map(({ from }) => ({ from, to: from + 1, insert: '' })).reverse()]
}
