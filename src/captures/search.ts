// A RegExp that is tried on each span alone, as `exec` would try it on that text.

import { CODE_POINT_END } from '../pattern/charset.js'
import { flagsOf, PatternError, parseTree } from '../pattern/parse.js'
import { type Captures, namesOf } from '../table/matcher.js'
import { ALONE_FLAG } from '../table/steps.js'
import { finish } from './compile.js'
import { ANY, Lowering, sequence } from './lower.js'

/** Larger counts are left to the host. */
const MOST_PARTS = 100_000

function lowered({ source, flags, sticky, multiline }: RegExp): Captures | undefined {
  const lowering = new Lowering(true, false)
  const { alternatives } = parseTree(source, flags)
  const isAnchored = !multiline && alternatives.every(({ elements }) => elements[0]?.raw === '^')
  const rest = alternatives.map(({ elements }) => ({ elements: elements.slice(Number(isAnchored)) }))
  const whole = lowering.group(0, lowering.alternatives(rest, flagsOf(flags, CODE_POINT_END)))
  if (lowering.needsHost || !(lowering.size <= MOST_PARTS)) return undefined
  const before = isAnchored || sticky ? [] : [lowering.repeat(lowering.character(ANY), 0, Infinity, false)]
  return { names: lowering.names, matcher: finish(lowering, sequence([...before, whole]), flags, ALONE_FLAG) }
}

export function searchPattern(regexp: RegExp): Captures {
  try {
    const captures = lowered(regexp)
    if (captures) return captures
  } catch (error) {
    // The host has parsed it, so it is only too deep or too new for us.
    if (!(error instanceof PatternError)) throw error
  }
  const flags = regexp.flags.replace(/[dg]/g, '')
  const names = namesOf(regexp.source, flags)
  const withIndices = new RegExp(regexp.source, `${flags}d`)
  const exec = (text: string): RegExpExecArray | null => {
    withIndices.lastIndex = 0
    return withIndices.exec(text)
  }
  return { names, exec }
}
