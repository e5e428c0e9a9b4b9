// Finishes the tokens that the core cannot: those of host patterns, and what `until` or `extend` adds to a match.

import { MAX_BACK } from '../../table/actions.js'
import { HOST_ACTION } from '../../table/layout.js'
import { MARGIN, PAGE } from '../../table/memory.js'
import { PAUSED, RUNNING, STOPPED } from '../../table/protocol.js'
import type { Action } from '../../table/types.js'
import { closerOf } from '../../table/until.js'
import { extras } from '../core/extras.js'
import type { Session } from '../core/session.js'
import { advance, decode, wholeCharacters } from '../text/encoding.js'
import { Finder } from '../text/finder.js'
import { Source, type Text } from '../text/source.js'
import { groupsAt } from '../tokens/groups.js'
import { UNFINISHED, unexpectedEnd } from './faults.js'
import type { Scanner } from './scanner.js'

/** How far the end of an `until` token is looked for if the token has not been asked for. */
const MOST_UNASKED = 1024
/** The most units in a character. */
const CHARACTER = 4

/** The text that ends the token which the session has stopped at. A spec with host patterns `isWhole`. */
function closerAt(session: Session, { until = '', opener, looksFar }: Action, isWhole: boolean): string {
  if (!until.includes('$')) return until
  const { text, matchStart: start, bestEnd: end } = session
  const matched = decode(text.read(start, end), text.latin1)
  if (!opener) return closerOf(until, matched)
  const source = isWhole ? text.asSource() : text
  if (source instanceof Source && (looksFar || opener.matcher))
    return closerOf(until, matched, groupsAt(opener, source, start, end))
  const from = Math.max(session.inputStart, start - MARGIN)
  const to = Math.min((looksFar ? session.readTo : end + MAX_BACK * CHARACTER) + CHARACTER, text.length)
  return closerOf(
    until,
    matched,
    groupsAt(opener, new Source(text.read(from, to), text.latin1, 0), start - from, end - from),
  )
}

/** The end of the token after its `extend` hook; -1 if the text ran out; or what is wrong with the hook's answer. */
function extended(text: Text, { extend }: Action, start: number, end: number): number | string {
  const { latin1, isFinal } = text
  const match = text.read(start, end)
  const matched = decode(match, latin1)
  // Slicing a string is free, but bytes are decoded a little at a time.
  for (let size = typeof match === 'string' ? Infinity : 256; ; size *= 4) {
    const to = Math.min(end + size, text.length)
    const all = text.read(end, to)
    const isEnd = isFinal && to === text.length
    const units = isEnd ? all : wholeCharacters(all, latin1)
    const rest = decode(units, latin1)
    const taken = extend?.(rest, matched, isEnd)
    if (taken !== undefined) {
      if (taken >>> 0 === taken && taken <= rest.length) return end + advance(units, 0, taken, latin1)
      return `"extend" must return undefined or a length from 0 to ${rest.length}, not ${taken}, for the token`
    }
    if (to === text.length) return -1
  }
}

export class Hooks {
  /** The search for the end of an `until` token, while it waits for more input. */
  #finder?: Finder

  constructor(private readonly scanner: Scanner) {}

  /** Returns a status. Until the token is committed, the core will stop at it again. */
  finishToken(): number {
    const { session, isReader, count } = this.scanner
    if (!isReader) return this.#finish()
    // A hook can load windows itself, and so carry a reader's batch past the end of one.
    if (count > PAGE / 4) return STOPPED
    const start = session.matchStart
    // An empty match might repeat for ever.
    return this.#finish() || (session.matchStart === start ? STOPPED : RUNNING)
  }

  /** Whether the token is only being read ahead, so that nothing slow or with effects should be done for it. */
  get #isUnasked(): boolean {
    return this.scanner.isReader && this.scanner.count > 0
  }

  #finish(): number {
    const { session, settings } = this.scanner
    if (session.best === HOST_ACTION) {
      // A probe may load windows, and the output has room for the tokens of one.
      this.scanner.saveOutput()
      settings.program.engine.hosts?.settle(session)
    }
    const action = settings.program.grammar.actions[session.best]
    if (action.extend && this.#isUnasked) return STOPPED
    if (!action.extend && !action.until) return this.#take(session.bestEnd)
    if (session.isInError && session.endError() === STOPPED) return STOPPED
    return action.until ? this.#takeUntil(action) : this.#takeExtended(action)
  }

  /** Commits the best match as a token that ends at `end`. */
  #take(end: number): number {
    const { session, spans, settings } = this.scanner
    const { best, bestEnd, matchStart, spanStart } = session
    if (settings.program.grammar.actions[best].groups && (matchStart > spanStart || bestEnd < end)) {
      spans.matches = (spans.matches ?? new Map()).set(end, [matchStart, bestEnd])
    }
    return session.commit(best, end)
  }

  #takeUntil(action: Action): number {
    const { scanner } = this
    const isUnasked = this.#isUnasked
    const { session, text } = scanner
    const { program, unmatched } = scanner.settings
    const { bestEnd } = session
    const finder = this.#finder ?? new Finder(closerAt(session, action, !!program.engine.hosts))
    const end = finder.find(text, bestEnd, isUnasked ? Math.min(bestEnd + MOST_UNASKED, text.length) : text.length)
    this.#finder = end < 0 && !text.isFinal ? finder : undefined
    // The window shows a long lookbehind's marks in place of some characters.
    if (!session.automaton.alphabet.behind) extras.teachUntil?.(session.best, action)
    if (end >= 0) return this.#take(end)
    if (isUnasked) return STOPPED
    if (!text.isFinal) return PAUSED
    if (unmatched === 'throw') {
      scanner.fault = unexpectedEnd(session.spanStart, program.grammar.types[action.kind], finder.wanted)
      return PAUSED
    }
    session.abandon(text.length)
    return RUNNING
  }

  #takeExtended(action: Action): number {
    const { scanner } = this
    const { session, text } = scanner
    const offset = session.matchStart
    const end = extended(text, action, offset, session.bestEnd)
    session.enter()
    const isMisuse = typeof end === 'string'
    if (!isMisuse && end >= 0) return this.#take(end)
    const reason = `Rule "${scanner.settings.program.grammar.types[action.kind]}": ${isMisuse ? end : UNFINISHED}`
    if (isMisuse || text.isFinal) scanner.fault = { code: 'extend', offset, reason, isMisuse }
    return PAUSED
  }
}
