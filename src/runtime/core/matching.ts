// Runs a matcher over spans, in assembly/match.ts.
//
// The shared instance has room for a window of text. A longer token, a lookahead that reads further or a deep search
// goes to an instance of its own, whose memory is freed with it.

import { type Captures, imageOf } from '../../table/matcher.js'
import { MATCH_STATUS, MOST_IN_RUN, MOST_SPANNED, WORK, WORK_BYTES } from '../../table/memory.js'
import { LACKS_ROOM, MET_HALF } from '../../table/steps.js'
import type { Source } from '../text/source.js'
import { adopt, reserve } from './core.js'
import { AROUND, Desk, type Stretches, sharedDesk } from './reading.js'

/** What is lacking grows by this factor. */
const GROWTH = 8

/** It is kept for the next spans, since its memo may hold what a far lookahead found. */
let large: WeakRef<Desk> | undefined

function largeDesk(room: number, textBytes: number): Desk {
  const address = WORK + room + 64
  const size = address + textBytes + 256
  if (size >= 2 ** 31) throw new RangeError('Finding the groups of this token would take over 2 GB of memory')
  const desk = new Desk(large?.deref()?.core ?? adopt(sharedDesk().core.module), address, room)
  reserve(desk.core, size)
  large = new WeakRef(desk)
  return desk
}

/** Fills `found` with a list for each slot. Returns whether some offsets may be inside a character of UTF-8. */
export function matchSpans(captures: Captures, source: Source, spans: Stretches, found: Int32Array): boolean {
  const image = imageOf(captures)
  const { starts, ends } = spans
  const { length } = starts
  const slots = 2 * captures.names.length + 2
  let desk = large?.deref()
  if (!desk?.holds(source, starts[0])) desk = sharedDesk()
  let { room } = desk
  let around = AROUND
  let statuses = 0
  for (let at = 0, lacks = false; at < length; ) {
    while (room < 4 * GROWTH * image.length) room *= GROWTH
    const loads: boolean = lacks || room > desk.room || !desk.holds(source, starts[at])
    if (loads) {
      const from = Math.max(starts[at] - around, source.begin)
      const reach = Math.min(ends[length - 1], starts[at] + MOST_SPANNED - 2 * AROUND)
      const to = Math.min(Math.max(reach, ends[at]) + around, source.length)
      const isLarge = room > WORK_BYTES || to - from > MOST_SPANNED
      if (isLarge) room = Math.max(room, GROWTH * WORK_BYTES)
      desk = isLarge ? largeDesk(room, (to - from) * (typeof source.units === 'string' ? 3 : 1)) : sharedDesk()
      desk.load(source, from, to)
    }
    const { words, call } = desk.core
    const isNew = desk.image !== image
    if (isNew) words.set(image, WORK >> 2)
    desk.image = image
    const count = Math.min(length - at, Math.ceil(WORK_BYTES / 32 / slots), MOST_IN_RUN)
    const lists = (WORK >> 2) + image.length
    desk.place(spans, at, count)
    const isSwept = desk.bulk?.sweepInBulk(4 * lists, count, desk.address - desk.from, desk.from, desk.to) ?? false
    const done = call.matchSpans(4 * lists, count, source.begin, source.length, WORK + room, isNew, isSwept)
    const first = lists + count
    if (done === length) found.set(words.subarray(first, first + slots * count))
    for (let slot = 0; done < length && slot < slots; slot++)
      found.set(words.subarray(first + slot * count, first + slot * count + done), slot * length + at)
    const status = words[MATCH_STATUS >> 2]
    statuses |= status
    at += done
    lacks = done < count
    if (status & LACKS_ROOM) room *= GROWTH
    else if (loads && !done) around *= GROWTH
  }
  return (statuses & MET_HALF) > 0
}
