// The layout of a table in the core's memory. TypeScript and AssemblyScript both compile this file.
//
// The DFA steps on character classes and is a Mealy machine: a cell names the next state and the action of the match
// that ends *before* the character, so a pattern can look one character ahead at no cost.
//
//   header    256 column addresses, one for each symbol, then the fields below
//   arrays    class bounds, contexts, start states, pop guesses, actions
//   fused     a column for each class, then EOF, PAUSE, TAIL and WIDE; a column holds one cell for each state
//   exact     the same columns again
//
//   cell      31          16 15           0
//             |  next state  |    action   |
//
// Columns, not rows, are contiguous: the address of a cell is its column's address plus four times its state, so states
// stay 16 bits wide however many classes there are. State 0 is dead.
//
// The exact plane is the DFA as built. The fused plane has no dead state: where a token ends, the cell holds its action
// and the state that the *next* token reaches on the same character, and elsewhere its action is 0. Fused actions are
// below FUSED_ACTIONS, so one shift of a cell gives four times its state. What cannot be fused has the action BAIL.
//
// Actions are numbered so that one comparison answers each question that the lanes ask:
//
//   0 none | 1 error, or BAIL | 2 host | more | skip, changes mode | skip | kept | kept, changes mode
//                                             ^ FIRST_SKIP         ^ FIRST_PLAIN ^ + PLAIN_COUNT

export const STATE_SHIFT = 16
export const ACTION_MASK = 0xffff
export const FUSED_SHIFT = 14
export const FUSED_ACTIONS = 1 << FUSED_SHIFT
/** An exact cell that the lazy engine has not built. */
export const UNKNOWN = -1
export const MAX_STATES = 0xfffe
export const MAX_ACTIONS = 0xfffe
export const MAX_CELLS = 1 << 23

export const ERROR_ACTION = 1
export const BAIL = 1
/** A host pattern may match here. */
export const HOST_ACTION = 2
export const FIRST_RULE_ACTION = 3

// The columns after the classes, as offsets from the class count.
export const EOF_COLUMN = 0
/** A stream has run dry. Dead if the token is certain; has an action if some match is. */
export const PAUSE_COLUMN = 1
/** The later units of a character: the state stays. */
export const TAIL_COLUMN = 2
export const WIDE_COLUMN = 3
export const EXTRA_COLUMNS = 4

// Each unit of input becomes one symbol. ASCII stands for itself.
/** A later byte of a UTF-8 sequence. */
export const TAIL = 0x80
/** A later unit that counts as a column: the second half of an astral character. */
export const TAIL_UNIT = 0x81
/** The first unit of a non-ASCII character is this plus its class... */
export const FIRST_CLASS_SYMBOL = 0x82
/** ...or, where that does not fit, this, with the class in an array beside the window. */
export const WIDE = 0xff

// An action record: target mode << 16 | back << 8 | flags.
export const STAY = 0
export const PUSH = 1
export const POP = 2
export const NEXT = 3
export const OP_MASK = 3
export const MORE_FLAG = 4
/** JavaScript has a say in this token. */
export const HOOK_FLAG = 8
/** The most characters that a match can be reported after its end: the longest compiled lookahead. */
export const MAX_BACK = 16

// Header fields, as indexes of 32-bit words.
export const FUSED_PLANE = 256
/** From a fused cell to its exact twin, in bytes. */
export const EXACT_OFFSET = 257
export const COLUMN_BYTES = 258
export const CLASS_COUNT = 259
/** The first code point of each run of one class, in order. */
export const BOUNDS = 260
export const BOUND_CLASSES = 261
export const BOUND_COUNT = 262
/** For each class, what lookbehind can tell about it. Context 0 is the start of input. */
export const CONTEXTS = 263
export const CONTEXT_COUNT = 264
/** Start states by entry and context. The first entries are the modes. */
export const STARTS = 265
/** For each mode, the mode that a fused `pop` goes to. */
export const RETURNS = 266
export const ACTIONS = 267
export const FIRST_SKIP = 268
export const FIRST_PLAIN = 269
export const PLAIN_COUNT = 270
/** A scan that runs this many units past its match has gone round a loop. */
export const REACH = 271
export const HEADER_WORDS = 272
