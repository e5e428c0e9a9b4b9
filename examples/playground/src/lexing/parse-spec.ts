import { type Node, parseTree } from 'jsonc-parser'
import type { Spec } from 'spanlex'
import { repeatedKeys } from './internals.js'

/** A spec is only ever data. The library validates it, but cannot see a key that JSON.parse has dropped. */
export function parseSpec(source: string): Spec {
  const spec = JSON.parse(source)
  const [repeat] = repeatedKeys(parseTree(source) as Node)
  if (repeat) throw new SyntaxError(repeat.message)
  return spec
}
