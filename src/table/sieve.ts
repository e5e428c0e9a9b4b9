// The layout of a sieve, which tells where a match can start (assembly/sieve.ts). TypeScript and AssemblyScript both
// compile this file.
//
// Every match holds a factor: FACTOR_UNITS units in a row, each from a set. The factors are dealt into BUCKETS buckets, and
// a sieve knows only what the factors of each bucket allow together. It is an array of 16-bit numbers, whose places follow.
// Any contents are safe to run.

export const BUCKETS = 16
export const FACTOR_UNITS = 8
/**
 * The array starts with the steps. A step is for a unit and the low five bits of the next, and has a number for each place
 * in a factor: the buckets that allow these two there. The last place allows all.
 */
export const STEPS = 0x2000
/** A probe is for one place in a factor. It has a byte for each low half of a unit and each high half, and then the place. */
export const PROBES = STEPS * FACTOR_UNITS
export const PROBE_COUNT = 3
export const PROBE_PLACE = 16
export const PROBE_SIZE = 24
/** A record for each bucket: what it costs to go back from a factor over each unit, then these two. */
export const REACHES = PROBES + PROBE_COUNT * PROBE_SIZE
/** The most that it can cost to go back to the start of the match. */
export const REACH_BUDGET = 256
/** The most units by which the match can start after the factor, which is then in a lookbehind. */
export const REACH_AHEAD = 257
export const REACH_SIZE = 264
export const SIEVE_SIZE = REACHES + BUCKETS * REACH_SIZE

/** The lanes of a table with fewer states can take a search over, since they have room for its open states. */
export const SMALL_TABLE = 500
