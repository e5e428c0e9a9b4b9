// A matcher's steps in the core's memory. TypeScript and AssemblyScript both compile this file.
// docs/table-format.md says what each step does.

export const CHAR = 0
/** The next two are branches. */
export const RUN = 1
export const SPLIT = 2
export const SAVE = 3
export const CLEAR = 4
export const END = 5
export const MATCH = 6
export const BACK = 7
/** The last three are lookarounds. The outcome of one that sets groups is never remembered. */
export const LOOK = 8
export const LOOK_AND_KEEP = 9
export const LOOK_AGAINST = 10

// In memory, a step begins with a stretch: the steps from it on that are a SAVE, a CLEAR, or a CHAR of one range of ASCII.
// The core takes those all at once. The operation and its operands are those of the step after the stretch, which is the
// "self" of the record. These are byte offsets. Steps and sets are known by their addresses.
export const STEP_NEXT = 4
export const STEP_OTHER = 8
export const STEP_SET = 12
export const STEP_GUARD = 16
/** For a branch, its place in a row of the memo, in bits. */
export const STEP_BIT = 20
export const STEP_SELF = 24
/** The characters in the stretch. Each of 16 fits if, less its low, it is no more than its high, as signed bytes. */
export const STEP_LENGTH = 28
export const STEP_LOWS = 32
export const STEP_HIGHS = 48
/** Two pairs: one more than a slot, or 0, and an offset in the stretch. That of a CLEAR makes any position negative. */
export const STEP_SAVES = 64
/** For assembly/sweep.ts: whether some spans may be at this step. */
export const STEP_IS_DUE = 80
export const STEP_BYTES = 96

// A set is 16 bytes for ASCII, where bit h of byte l is the character 16h + l; and then a count of bounds, and the bounds.
export const SET_COUNT = 16

// The words before the first step.
export const HEAD_ENTRY = 0
export const HEAD_FLAGS = 4
export const HEAD_SLOTS = 8
export const HEAD_ROW_BYTES = 12
/** 0, or the record of the `until` that has put the matcher and its own text in place of the wrapper's. */
export const HEAD_OWNER = 16
export const HEAD_BYTES = 32

export const UNICODE_FLAG = 1
/** The match must fill its span. Otherwise it may end anywhere in it. */
export const POSIX_FLAG = 2
/** Each span is a whole input. */
export const ALONE_FLAG = 4

/** In place of a span's step: assembly/sweep.ts has matched it. */
export const SWEPT = 1

// Why the core stopped at a span.
export const LACKS_TEXT = 1
export const LACKS_ROOM = 2
// Beside those: it has read a character that is not ASCII, and it has read half of one in UTF-8.
export const MET_WIDE = 4
export const MET_HALF = 8

// The byte offsets in the record of an `until`, after its size. In its text, group n is FIRST_GROUP + n.
export const UNTIL_ACTION = 4
export const UNTIL_MATCHER = 8
export const UNTIL_TEXT = 12
export const FIRST_GROUP = 128
