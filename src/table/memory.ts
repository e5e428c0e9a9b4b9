// The sizes of the core's buffers and the map of its memory. TypeScript and AssemblyScript both compile this file.

export const LANES = 6
/** Not a power of two, so that the lanes fall in different cache sets. */
export const LONG_LANE = 1904
/** The least length of a lane. Both are multiples of 8. */
export const SHORT_LANE = 136
export const BLOCK = LANES * LONG_LANE
/** The most units of input in memory at once. */
export const WINDOW = 6 * BLOCK
/** The core may look this far behind a position: the longest lookbehind, a character before it and a cut sequence. */
export const MARGIN = 272
/** The units before a position that a window takes in, and that a stream must keep. A short step back stays inside. */
export const HISTORY = MARGIN + 80
export const MAX_TOKENS = WINDOW + 64
export const MAX_DEPTH = 1 << 20
/** Failures that can be remembered. A spec would need over a thousand states that fail side by side to pass it. */
export const MAX_MEMO = 16_384
// An entry of a memo is a state, a level and an outcome, of 16 bits each.
export const ENTRY_LEVEL = 2
export const ENTRY_OUTCOME = 4
export const ENTRY_BYTES = 6
export const MEMO_BYTES = ENTRY_BYTES * MAX_MEMO + 64
export const GUESS_BITS = 12
/** The tokens in a page of results. The bundler inlines constants only from a module with no imports, such as this. */
export const PAGE_BITS = 16
export const PAGE = 1 << PAGE_BITS
export const PAGE_MASK = PAGE - 1

// The memory map, in bytes. The bound table's header is at address 0.
export const REGISTERS = 0x10000
export const SCRATCH = REGISTERS + 480
/** A vector each, for loops.ts and hops.ts. */
export const SYMBOL_BITS = SCRATCH + 32
export const COMMON_STAYS = SYMBOL_BITS + 16
export const SHUFFLES = COMMON_STAYS + 48
export const GUESSES = SHUFFLES + 256 * 16
export const LANE_STARTS = GUESSES + (4 << GUESS_BITS)
export const TRACE = LANE_STARTS + 64
/** From the first array of a list to its second. */
export const LIST_BYTES = 2 * BLOCK + 128
export const MARK_ATS = TRACE + 4 * BLOCK + 64
export const MARK_ACTIONS = MARK_ATS + LIST_BYTES
/** For every 32 units of a block, the first mark from there on. */
export const PIECE_MARKS = MARK_ACTIONS + LIST_BYTES
export const EVENT_MARKS = PIECE_MARKS + (BLOCK >> 8) * 16 + 32
export const EVENT_ACTIONS = EVENT_MARKS + LIST_BYTES
export const END_ATS = EVENT_ACTIONS + LIST_BYTES
export const END_ACTIONS = END_ATS + LIST_BYTES
export const BLOCK_SYMBOLS = END_ACTIONS + LIST_BYTES
/** The window. Lanes run on past its end, by less than a block. */
export const UNITS = BLOCK_SYMBOLS + LIST_BYTES
/** Beside each unit that is WIDE, its symbol. */
export const WIDE_SYMBOLS = UNITS + WINDOW + BLOCK
/** A string on its way to the window. */
export const RAW = WIDE_SYMBOLS + 2 * (WINDOW + BLOCK)
export const PAIR_INDEX = RAW + 2 * WINDOW + 256
export const SYMBOL_CACHE = PAIR_INDEX + 0x40000
export const OUT_ACTIONS = SYMBOL_CACHE + 0x20000 + 64
export const OUT_STARTS = OUT_ACTIONS + 2 * MAX_TOKENS
export const OUT_ENDS = OUT_STARTS + 4 * MAX_TOKENS
export const MEMOS = OUT_ENDS + 4 * MAX_TOKENS

// For the kernels that read tokens.
/** The longest list of kinds or offsets. */
export const MOST_LISTED = 1 << 17
/** The most spans in one call of a kernel, and the most units of text that are in memory for them. */
export const MOST_IN_RUN = 1024
export const MOST_SPANNED = 0x14000
export const TICKET_BITS = 13
// An entry of TICKETS:   | its ticket | its length and encoding | a text of up to TICKET_TEXT bytes, padded with zeros |
export const TICKET_SIZE = 8
export const TICKET_HEAD = 32
export const TICKET_TEXT = 96
export const TICKET_BYTES = TICKET_HEAD + TICKET_TEXT
/** A table with an entry for each 16-bit number. */
export const READING = (MEMOS + 2 * MEMO_BYTES + 63) & -64
export const LIST = READING + 0x20000
export const RUN_STARTS = LIST + 4 * MOST_LISTED + 64
export const RUN_ENDS = RUN_STARTS + 4 * MOST_IN_RUN
export const RUN_VALUES = RUN_ENDS + 4 * MOST_IN_RUN
/** Kernels read a little before and after the text, and keep small tables before that. */
export const RUN_TEXT = RUN_VALUES + 8 * MOST_IN_RUN + 512
/** Its entries outlast a run. */
export const TICKETS = RUN_TEXT + 3 * MOST_SPANNED + 256
export const MATCH_BITS = TICKETS + (TICKET_BYTES << TICKET_BITS)
export const MATCH_STATUS = MATCH_BITS + 32
/** Not a multiple of a page, so that the lists fall in different cache sets. */
const SWEEP_LIST = 4 * MOST_IN_RUN + 832
export const SWEEP_STEPS = MATCH_STATUS + 32
export const SWEEP_ATS = SWEEP_STEPS + SWEEP_LIST
export const SWEEP_LIMITS = SWEEP_ATS + SWEEP_LIST
export const SWEEP_LEASTS = SWEEP_LIMITS + SWEEP_LIST
export const SWEEP_LONG = SWEEP_LEASTS + SWEEP_LIST
/** A matcher, and then its slots, stack and memo. An instance that never scans can give them all that follows. */
export const WORK = SWEEP_LONG + SWEEP_LIST
export const WORK_BYTES = 1 << 21
export const UNTILS = WORK + WORK_BYTES
export const UNTILS_END = UNTILS + 0x20000

/** For each action, 1 if a FILTERED scan reports it. */
export const KEPT = UNTILS_END
/** The sieve that was used last, the last hit of each of its buckets, and the stretches that it found. */
export const SIEVE = (KEPT + 0x10000 + 63) & -64
export const LAST_HITS = SIEVE + 0x23000
export const STRETCHES = LAST_HITS + 64
/** For a table with words: beside each unit of the window, the code point that starts there, or -1. */
export const LETTERS = STRETCHES + 4 * WINDOW + 64
export const STACK = LETTERS + 4 * WINDOW + 256
/** Resident tables fill the rest. */
export const ARENA = STACK + 2 * MAX_DEPTH + 64
