// What the wrapper and the core agree on: the memory map, the registers and the statuses. TypeScript and AssemblyScript
// both compile this file.

export const LANES = 6
/** Not a power of two, so that the lanes fall in different cache sets. */
export const LONG_LANE = 1040
export const SHORT_LANE = 136
export const BLOCK = LANES * LONG_LANE
/** The most units of input in memory at once. */
export const WINDOW = 11 * BLOCK
/** The core may look this far behind a position: the longest step back, a context character and a cut sequence. */
export const MARGIN = 80
export const MAX_TOKENS = WINDOW + 64
export const MAX_DEPTH = 1 << 20
export const LEVELS = 13
/** Failures that can be remembered. A spec would need over a thousand states that fail side by side to pass it. */
export const MAX_MEMO = 16_384
export const GUESS_BITS = 12
/** The tokens in a page of results. The bundler inlines constants only from a module with no imports, such as this. */
export const PAGE_BITS = 16
export const PAGE = 1 << PAGE_BITS
export const PAGE_MASK = PAGE - 1

// The memory map, in bytes. The bound table's header is at address 0.
export const REGISTERS = 0x10000
export const SCRATCH = REGISTERS + 224
export const SHUFFLES = SCRATCH + 32
export const GUESSES = SHUFFLES + 256 * 16
export const TRACE = GUESSES + (4 << GUESS_BITS)
export const MARK_ATS = TRACE + 4 * BLOCK + 64
export const MARK_ACTIONS = MARK_ATS + 2 * BLOCK + 64
export const EVENT_ATS = MARK_ACTIONS + 2 * BLOCK + 64
export const EVENT_ACTIONS = EVENT_ATS + 2 * BLOCK + 64
/** Lanes run on past the end of the window, by less than a block. */
export const SYMBOLS = EVENT_ACTIONS + 2 * BLOCK + 64
export const RAW = SYMBOLS + 2 * (WINDOW + BLOCK)
export const RAW_BYTES = 3 * WINDOW
export const SYMBOL_CACHE = RAW + RAW_BYTES + 64
export const OUT_ACTIONS = SYMBOL_CACHE + 0x20000 + 64
export const OUT_STARTS = OUT_ACTIONS + 2 * MAX_TOKENS
export const OUT_ENDS = OUT_STARTS + 4 * MAX_TOKENS
export const MEMO_STATES = OUT_ENDS + 4 * MAX_TOKENS
export const MEMO_LEVELS = MEMO_STATES + 2 * MAX_MEMO + 64
export const STACK = MEMO_LEVELS + 2 * MAX_MEMO + 64
/** Resident tables fill the rest. */
export const ARENA = STACK + 2 * MAX_DEPTH + 64

// Registers, as indexes of 32-bit words. With the memo and the stack they are the whole state of a scan.
// Positions come first, so that a stream can shift them together.
export const POS = REGISTERS >> 2
/** Where the next reported token starts: before MATCH_START after `more` or in an unmatched run. */
export const SPAN_START = POS + 1
export const MATCH_START = POS + 2
/** Where the best match so far was seen, and where it ends. */
export const BEST_AT = POS + 3
export const BEST_END = POS + 4
/** How far a failed scan has read, and how far the memo is to be used. */
export const FAILED_TO = POS + 5
export const MEMO_UNTIL = POS + 6
export const NEXT_CHECK = POS + 7
/** One for each level of the memo. */
export const CHECKPOINTS = POS + 8
export const INPUT_START = CHECKPOINTS + LEVELS
export const PHASE = INPUT_START + 1
/** Four times the state. */
export const STATE = PHASE + 1
export const MODE = PHASE + 2
export const DEPTH = PHASE + 3
export const BEST = PHASE + 4
export const IN_ERROR = PHASE + 5
export const MEMO_COUNT = PHASE + 6
export const MEMO_SURE = PHASE + 7
/** One more than an entry to match without taking the token. */
export const PROBE = PHASE + 8
/** No token starts at or after this position. */
export const STOP = PHASE + 9
export const FIRST_KEPT = PHASE + 10
export const OPTIONS = PHASE + 11
/** What a status refers to: a position, or the address of a column. */
export const WANTED = PHASE + 12
/** Only the token here has been asked for. A later one that runs past STOP is given up. */
export const FIRST_ASKED = PHASE + 13
export const REGISTERS_END = PHASE + 14

// Results, which belong to no scan.
export const TOKEN_COUNT = REGISTERS_END
export const LINE = REGISTERS_END + 1
export const COLUMN = REGISTERS_END + 2

// OPTIONS
export const THROW_UNMATCHED = 1
export const KEEP_UNMATCHED = 2
export const SCALAR_ONLY = 4

// PHASE
export const BETWEEN = 0
/** As BETWEEN, but the next token must go through the exact loop. */
export const RETRY = 1
export const FUSED = 2
export const EXACT = 3
export const AT_HOOK = 4

// What lies past the end of the window.
export const MORE_INPUT = 0
export const PAUSE = 1
export const END = 2

// What RAW holds.
export const UTF8 = 0
export const LATIN1 = 1
export const UTF16 = 2
/** A string that was copied in as UTF-8. Its symbols are counted in UTF-16 units. */
export const ENCODED = 3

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
