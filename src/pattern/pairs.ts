// Without the u flag, astral characters are spelled as surrogate pairs, and compilers emit hundreds of them for one
// Unicode property. Taken half by half, each high and low set would multiply the classes. So a pair becomes a test of
// the whole character at its first unit, followed by any second unit, and neighbouring pairs in a choice become one.

import { type CharSet, shift, UNIT_END, union } from './charset.js'
import { alt, type Node, seq } from './ir.js'

const ANY_LOW: Node = { op: 'char', set: [0xdc00, 0xe000] }

function setWithin(node: Node | undefined, from: number, to: number): CharSet | undefined {
  return node?.op === 'char' && node.set[0] >= from && node.set[node.set.length - 1] <= to ? node.set : undefined
}

function product(highs: CharSet, lows: CharSet): CharSet {
  const sets: CharSet[] = []
  for (let i = 0; i < highs.length; i += 2) {
    for (let high = highs[i]; high < highs[i + 1]; high++)
      sets.push(shift(lows, UNIT_END + (high - 0xd800) * 0x400 - 0xdc00))
  }
  return union(sets)
}

/** The characters of a node that is one joined pair. */
function pairSet(node: Node | undefined): CharSet | undefined {
  return node?.op === 'seq' && node.items.length === 2 && node.items[1] === ANY_LOW
    ? setWithin(node.items[0], UNIT_END, Infinity)
    : undefined
}

export function joinPairs(node: Node): Node {
  if (node.op === 'repeat' || node.op === 'look' || node.op === 'behind') return { ...node, body: joinPairs(node.body) }
  if (node.op === 'host') return node.needs ? { ...node, needs: joinPairs(node.needs) } : node
  if (node.op !== 'seq' && node.op !== 'alt') return node
  const items: Node[] = []
  const sources: string[] = []
  node.items.map(joinPairs).forEach((item, index) => {
    if (node.op === 'seq') {
      const highs = setWithin(items.at(-1), 0xd800, 0xdc00)
      const lows = setWithin(item, 0xdc00, 0xe000)
      if (highs && lows) items.splice(-1, 1, { op: 'char', set: product(highs, lows) }, ANY_LOW)
      else items.push(item)
      return
    }
    const sets = [pairSet(items.at(-1)), pairSet(item)]
    const source = node.sources?.[index] ?? ''
    if (sets[0] && sets[1]) {
      items.splice(-1, 1, seq([{ op: 'char', set: union([sets[0], sets[1]]) }, ANY_LOW]))
      sources.push(`${sources.pop()}|${source}`)
    } else {
      items.push(item)
      sources.push(source)
    }
  })
  return node.op === 'seq' ? { op: 'seq', items } : alt(items, node.sources && sources)
}
