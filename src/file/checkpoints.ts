// The places where an index can open its file. A checkpoint is a pause of the scan, with a place before it where a
// decoder can start. The text from there to the next checkpoint's `seen` gives exactly the tokens between the two.

import type { Anchor } from '../runtime/text/source.js'
import type { Frame, ScanState } from '../table/state.js'
import type { Restart } from './host-decoder.js'

export interface Checkpoint extends ScanState, Anchor, Restart {
  /** The units that had come. They make all the tokens before `spanStart` certain, and no others. */
  readonly seen: number
  /** The bytes that gave the units `seen`. */
  readonly bytesSeen: number
  /** How many tokens came before. */
  readonly tokens: number
}

/** A checkpoint takes about 130 bytes, so this keeps an index under a thousandth of a large file. */
const MOST_STEP = 160 << 10
/** From this size on, offsets may be boxed numbers, which make a checkpoint twice as large. */
const HUGE = 2 ** 30
/** A smaller file gets about this many, so that it too can be split evenly. */
const LEAST_COUNT = 128
const LEAST_STEP = 64

/** The bytes between checkpoints. */
export function stepFor(size: number): number {
  return Math.min(size < HUGE ? MOST_STEP : 2 * MOST_STEP, Math.max(LEAST_STEP, Math.ceil(size / LEAST_COUNT)))
}

/** One literal, so that all have one compact shape. */
export function checkpoint(
  { spanStart, matchStart, isInError, mode, stack }: ScanState,
  { offset, line, col }: Anchor,
  { byte, unit, primer }: Restart,
  { seen, byte: bytesSeen }: { readonly seen: number; readonly byte: number },
  tokens: number,
): Checkpoint {
  // biome-ignore format: a row for each part
  return {
    spanStart, matchStart, isInError, mode, stack,
    offset, line, col,
    byte, unit, primer,
    seen, bytesSeen, tokens,
  }
}

/** Keeps one copy of each stack, since a scan makes new frames whenever it has been below them. */
export class Stacks {
  private readonly above = new Map<Frame | undefined, Frame[]>()
  private readonly shared = new WeakMap<Frame, Frame>()

  share(stack: Frame | undefined): Frame | undefined {
    const fresh: Frame[] = []
    let frame = stack
    for (; frame && !this.shared.has(frame); frame = frame.below) fresh.push(frame)
    let below = frame && this.shared.get(frame)
    for (const made of fresh.reverse()) {
      const known = this.above.get(below) ?? []
      this.above.set(below, known)
      known[made.mode] ??= made.below === below ? made : { ...made, below }
      below = known[made.mode]
      this.shared.set(made, below)
    }
    return below
  }
}
