// Lines and columns in a spec file, counted as the library counts them.

import type { Position } from '../../contract/tokens.js'
import { Source } from '../../runtime/text/source.js'

/** Returns a function from an index of `text` to its position. */
export function positionsIn(text: string): (index: number) => Position {
  const source = new Source(text, false, 0)
  return (index) => source.position(index)
}
