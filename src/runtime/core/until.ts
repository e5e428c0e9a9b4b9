// Tells the core how a rule's `until` tokens end. assembly/until.ts has the layout.

import { groupTexts, imageOf } from '../../table/matcher.js'
import { UNTILS, UNTILS_END, WORK } from '../../table/memory.js'
import { FIRST_GROUP, HEAD_OWNER, POSIX_FLAG, UNTIL_ACTION, UNTIL_TEXT } from '../../table/steps.js'
import type { Action } from '../../table/types.js'
import { closerOf } from '../../table/until.js'
import { getCore } from './core.js'

/** It lasts until another table is bound. */
export function teachUntil(id: number, { until = '', groups, opener }: Action): void {
  const { words } = getCore()
  let at = UNTILS >> 2
  for (; words[at]; at += words[at] >> 2) if (words[at + UNTIL_ACTION / 4] === id) return
  // The core does not note where a match ended, and only some matchers can find that again.
  const isHost = [groups, opener].some((captures) => captures && !captures.matcher)
  if (isHost || (groups?.matcher?.flags ?? 0) & POSIX_FLAG || /[^\0-\x7f]/.test(until)) return
  const mark = (group: number): string => String.fromCharCode(FIRST_GROUP + group)
  const text = closerOf(until, mark(0), opener && groupTexts(opener, mark))
  const image = opener ? imageOf(opener) : []
  const matcher = UNTIL_TEXT + 4 * text.length
  const size = matcher + 4 * image.length
  if (4 * at + size + 8 > UNTILS_END) return
  words.set([size, id, matcher, ...text.split('').map((unit) => unit.charCodeAt(0)), ...image, 0, 0], at)
  // What is at WORK may be from a record that was in the same place.
  words[(WORK + HEAD_OWNER) >> 2] = -1
}
