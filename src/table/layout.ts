// The layout of a table in the core's memory. TypeScript and AssemblyScript both compile this file.
//
// The DFA steps on character classes and is a Mealy machine: a cell names the next state and the action of the match
// that ends *before* the character, so a pattern can look one character ahead at no cost.
//
//   header    the fields below, then a column address for each symbol
//   fused     a column for each class, then EOF, PAUSE and TAIL; a column holds one cell for each state
//   exact     the same columns again
//   arrays    class bounds, contexts, start states, actions, compounds, the mode and the troubles of each state
//   pairs     once the table has earned them: a row for each state, with a cell for each two classes (pairs.ts)
//
//   cell      31          16 15           0
//             |  next state  |    action   |
//
// Columns, not rows, are contiguous: the address of a cell is its column's address plus four times its state, so states
// stay 16 bits wide however many classes there are. State 0 is dead.
//
// The exact plane is the DFA as built. The fused plane (fuse.ts) has no dead state: where a token ends, the cell holds its
// action and the state that the *next* token reaches on the same character, and elsewhere its action is 0. Fused actions
// are below FUSED_ACTIONS, so one shift of a cell gives four times its state.
//
// The fused plane has more states than the automaton. First come the strays, one for each start state, in which the walk
// crosses characters that no token starts with. Then come the open states (open.ts).
//
// Actions are numbered so that one comparison answers each question that the lanes ask:
//
//   0 none | 1 error | 2 host | more, peek | skip | kept | DROP | compounds, in the fused plane only
//                                            ^ FIRST_SKIP

export const STATE_SHIFT = 16
export const ACTION_MASK = 0xffff
export const FUSED_SHIFT = 14
export const FUSED_ACTIONS = 1 << FUSED_SHIFT
/** The bits of a pair's cell that hold the offset of its next row. */
export const PAIR_ROW = 0xffff00
/** An exact cell that has not been written yet. */
export const UNKNOWN = -1
export const MAX_STATES = 0xfffe
export const MAX_ACTIONS = 0xfffe
export const MAX_CELLS = 1 << 23

export const ERROR_ACTION = 1
/** A host pattern may match here. */
export const HOST_ACTION = 2
export const FIRST_RULE_ACTION = 3
// A long lookahead is settled by a side scan, in the exact plane only.
/** Remember this position, and read on from it in the cell's state. */
export const TEST_ACTION = 0xfffe
/** Go back to that position, in the cell's state: a landing, whose cells are all the same. */
export const RESUME_ACTION = 0xffff

// The columns after the classes, as offsets from the class count.
export const EOF_COLUMN = 0
/** A stream has run dry. Dead if the token is certain; has an action if some match is. */
export const PAUSE_COLUMN = 1
/** The later units of a character: the state stays. */
export const TAIL_COLUMN = 2
export const EXTRA_COLUMNS = 3

// Each unit of input becomes one symbol, which picks a column. An ASCII character is its own symbol, and 0x80 to 0xbf are
// tails: the later bytes of a UTF-8 sequence.
/** The symbols for the first unit of any other character start here, one for each class that has such characters. */
export const FIRST_CLASS_SYMBOL = 0xc0
/** A tail that counts as a column: the second half of an astral character. */
export const TAIL_UNIT = 0xfe
/** In the window, stands for a symbol that does not fit in a byte. */
export const WIDE = 0xff
export const MAX_CLASSES = 16_000
/** The last characters of a long lookbehind that are looked for with SIMD. */
export const BEHIND_DEPTH = 3

// Header fields, as indexes of 32-bit words.
export const FUSED_PLANE = 0
/** From a fused cell to its exact twin, in bytes. */
export const EXACT_OFFSET = 1
export const COLUMN_BYTES = 2
export const CLASS_COUNT = 3
/** The first code point of each run of one class, in order, and the symbol of its non-ASCII characters. */
export const BOUNDS = 4
export const BOUND_SYMBOLS = 5
export const BOUND_COUNT = 6
/** For each symbol, what lookbehind can tell about it. Context 0 is the start of input. */
export const CONTEXTS = 7
export const CONTEXT_COUNT = 8
/** Start states by entry and context. The first entries are the modes. */
export const STARTS = 9
export const ACTIONS = 10
/** Where the record of compound 0 would be. */
export const COMPOUNDS = 11
export const FIRST_SKIP = 12
/** The action of a mark that ends nothing. */
export const DROP = 13
/** Whether some marks end no token: DROP, or `more`. */
export const HAS_DROPS = 14
export const HAS_PEEKS = 15
/** A scan that runs this many units past its match has gone round a loop. */
export const REACH = 16
/** For each state, its mode. */
export const MODES = 17
/** For each state, how often a scan has failed there past its match, or has begun a side scan there. */
export const TROUBLES = 18
/** Four times the state. */
export const FIRST_STRAY = 19
export const FIRST_OPEN = 20
/** Whether all non-ASCII characters are in one class. */
export const UNIFORM = 21
/** 0 if the table has none. */
export const PAIRS = 22
export const PAIR_ROW_BYTES = 23
/** For each symbol as the first of a pair, then as the second, what it adds to the offset in a row. Wide ones follow. */
export const PAIR_COLUMNS = 24
/** A head, and then the samples of pops, last first. All are of one size. */
export const POP_LOG = 25
/** As behind.ts draws it, or 0 if there are no long lookbehinds. */
export const BEHIND_TABLE = 29
/** For each state, the symbols on which it stays as it is, and a word that is 0 until the core has found them. */
export const STAYS = 26
export const STAYS_FOUND = 16
export const STAYS_WORDS = 5
/** Whether some symbols do not fit in a byte. */
export const HAS_WIDE = 27
/** 0 if the table has no words (trie.ts). */
export const TRIE = 31
export const FIELD_WORDS = 32
/** The byte offset of the column addresses. */
export const COLUMNS = 4 * FIELD_WORDS

// The pop log, in byte offsets. Its head counts the pops that were guessed wrong, and the samples that are still wanted.
export const WRONG_POPS = 0
export const WANTED_SAMPLES = 4
// A sample is four 16-bit numbers. The caller is the mode that the pop returned to.
export const SAMPLE_SYMBOL = 0
export const SAMPLE_STATE = 2
export const SAMPLE_GUESS = 4
export const SAMPLE_CALLER = 6
export const SAMPLE_BYTES = 8
