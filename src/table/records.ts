// A grammar's actions as the core and the fusing see them.

import { HOOK_FLAG, MORE_FLAG, PEEK_FLAG } from './actions.js'
import { HOST_ACTION } from './layout.js'
import type { Grammar } from './types.js'

export interface ActionRecord {
  readonly flags: number
  readonly pops: number
  /** A mode, or -1. */
  readonly next: number
  readonly push: number
  /** Whether all that it does is to end a token where it is reported, or to peek, and to change the mode. */
  readonly fuses: boolean
  /** It takes no text and gives no token. */
  readonly peek: boolean
}

export function actionRecords({ actions }: Grammar): ActionRecord[] {
  // After `more`, a token's groups need to know where its own match began.
  const hasMore = actions.some(({ more }) => more)
  return actions.map(({ pops, next, push, back, more, peek, until, extend, groups }, id) => {
    const hook = id === HOST_ACTION || until || extend || (groups && hasMore)
    return {
      flags: (back << 8) | (hook ? HOOK_FLAG : 0) | (more ? MORE_FLAG : 0) | (peek ? PEEK_FLAG : 0),
      pops,
      next,
      push,
      fuses: id > HOST_ACTION && !hook && !back,
      peek,
    }
  })
}

/** In the layout of actions.ts. */
export function recordWords({ flags, pops, next, push }: ActionRecord): number[] {
  return [flags, pops, next, push]
}
