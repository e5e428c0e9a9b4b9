// What the wrapper and the core agree on: the registers and the statuses. TypeScript and AssemblyScript both compile
// this file. It imports nothing, since the bundler inlines constants only from such a module.

// Registers, as indexes of 32-bit words. With the memo and the stack they are the whole state of a scan.
// Positions come first, so that a stream can shift them together.
/** At REGISTERS in memory.ts, which has room for 120. */
export const POS = 0x4000
/** Where the next reported token starts: before MATCH_START after `more` or in an unmatched run. */
export const SPAN_START = POS + 1
export const MATCH_START = POS + 2
/** Where the best match so far was seen, and where it ends. */
export const BEST_AT = POS + 3
export const BEST_END = POS + 4
/** Where the last side scan started. */
export const TEST_AT = POS + 5
/** Where the last peek was. */
export const PEEK_AT = POS + 6
/** The furthest character that the exact loop has stopped at. */
export const READ_TO = POS + 7
// These come in pairs, for TOKEN_MEMO and SIDE_MEMO.
/** How far a scan has read in vain, and how far the memo is to be used. */
export const FAILED_TO = POS + 8
export const MEMO_UNTIL = POS + 10
export const NEXT_CHECK = POS + 12
/** One for each level of each memo. */
export const MILESTONES = POS + 14
export const LEVELS = 13
export const INPUT_START = MILESTONES + 2 * LEVELS
export const PHASE = INPUT_START + 1
/** Four times the state. */
export const STATE = PHASE + 1
export const MODE = PHASE + 2
export const DEPTH = PHASE + 3
export const BEST = PHASE + 4
export const IN_ERROR = PHASE + 5
/** The peeks at PEEK_AT since DEPTH was last at its least there, and that depth. */
export const PEEK_COUNT = PHASE + 6
export const PEEK_DEPTH = PHASE + 7
/** One more than an entry to match without taking the token. */
export const PROBE = PHASE + 8
/** No span starts at or after this position. */
export const STOP = PHASE + 9
export const FIRST_KEPT = PHASE + 10
export const OPTIONS = PHASE + 11
/** What a status refers to: a position, or the address of a column. */
export const WANTED = PHASE + 12
/** Only the token here has been asked for. A later one that runs past STOP is given up. */
export const FIRST_ASKED = PHASE + 13
/** The least DEPTH since the wrapper last read the stack. */
export const LOW_WATER = PHASE + 14
/** STATE at TEST_AT. */
export const TEST_STATE = PHASE + 15
/** A pair each. */
export const MEMO_COUNT = PHASE + 16
export const MEMO_SURE = PHASE + 18
/** The action of the word that matches at MATCH_START, or 0, and its length. */
export const WORD = PHASE + 20
export const WORD_LENGTH = PHASE + 21
export const REGISTERS_END = PHASE + 22

export const TOKEN_MEMO = 0
export const SIDE_MEMO = 1

// Results, which belong to no scan.
export const TOKEN_COUNT = REGISTERS_END
export const LINE = REGISTERS_END + 1
export const COLUMN = REGISTERS_END + 2
/** The last malformed UTF-8 in the window, counted from its start, or -1. With no window, it is past any end. */
export const MALFORMED_AT = REGISTERS_END + 3

// What the sieve leaves for the core.
/** One more than the mode whose matches the window has been sifted for, or 0. */
export const SIFTED_MODE = REGISTERS_END + 4
/** The first position that the stretches still tell of, and the offset of the stretch that has it or comes next. */
export const SIFTED_FROM = REGISTERS_END + 5
export const STRETCH = REGISTERS_END + 6
/** The units of the window that was sifted last, less those that the scan has been let skip. */
export const CROSSED = REGISTERS_END + 7

// OPTIONS
export const THROW_UNMATCHED = 1
export const KEEP_UNMATCHED = 2
export const SCALAR_ONLY = 4
/** KEPT, and not FIRST_KEPT, says which rules are reported. */
export const FILTERED = 8
/** For tests: the lanes take the shortest input too, and the table is tuned at every window. */
export const EAGER = 16

// PHASE
export const BETWEEN = 0
/** As BETWEEN, but the next token must go through the exact loop. */
export const RETRY = 1
export const FUSED = 2
export const EXACT = 3
export const AT_HOOK = 4
/** As EXACT, in a side scan. */
export const ASIDE = 5

// What lies past the end of the window.
export const MORE_INPUT = 0
export const PAUSE = 1
export const END = 2

// What has been copied in.
export const UTF8 = 0
export const LATIN1 = 1
export const UTF16 = 2

// Why `run` returned.
export const RUNNING = 0
export const NEED_WINDOW = 1
export const NEED_CELL = 2
export const NEED_HOOK = 3
export const PAUSED = 4
export const STOPPED = 5
export const DONE = 6
export const UNMATCHED = 7
export const TOO_DEEP = 8
export const ENDLESS_PEEKS = 9
