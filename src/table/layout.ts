// The layout of a table in the core's memory. TypeScript and AssemblyScript both compile this file.
//
// The DFA steps on character classes and is a Mealy machine: a cell names the next state and the action of the match
// that ends *before* the character, so a pattern can look one character ahead at no cost.
//
//   header    the fields below, then a column address for each symbol
//   arrays    class bounds, contexts, start states, pop guesses, actions, the mode of each state
//   fused     a column for each class, then EOF, PAUSE and TAIL; a column holds one cell for each state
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
// After the automaton's states come the strays, one for each start state. The fused walk is in one while it crosses
// characters that no token starts with, and leaves it with the error action. In the exact plane they are dead ends.
//
// Actions are numbered so that one comparison answers each question that the lanes ask:
//
//   0 none | 1 error | 2 host, or BAIL | more | skip and push or pop | skip | kept | kept and push or pop
//                                               ^ FIRST_SKIP           ^ FIRST_PLAIN ^ + PLAIN_COUNT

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
/** A host pattern may match here. */
export const HOST_ACTION = 2
/** In the fused plane only. */
export const BAIL = 2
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

// Each unit of input becomes one 16-bit symbol: the byte offset of its column's address in the header.
// An ASCII character's symbol is four times its code.
/** A later byte of a UTF-8 sequence. */
export const TAIL = 0x200
/** A later unit that counts as a column: the second half of an astral character. */
export const TAIL_UNIT = 0x204
/** The first unit of any other character is this plus four times its class. */
export const FIRST_CLASS_SYMBOL = 0x208
export const MAX_CLASSES = 16_000

// Header fields, as indexes of 32-bit words.
export const FUSED_PLANE = 0
/** From a fused cell to its exact twin, in bytes. */
export const EXACT_OFFSET = 1
export const COLUMN_BYTES = 2
export const CLASS_COUNT = 3
/** The first code point of each run of one class, in order. */
export const BOUNDS = 4
export const BOUND_CLASSES = 5
export const BOUND_COUNT = 6
/** For each symbol, what lookbehind can tell about it. Context 0 is the start of input. */
export const CONTEXTS = 7
export const CONTEXT_COUNT = 8
/** Start states by entry and context. The first entries are the modes. */
export const STARTS = 9
/** For each mode, the mode that a fused `pop` goes to. */
export const RETURNS = 10
export const ACTIONS = 11
export const FIRST_SKIP = 12
export const FIRST_PLAIN = 13
export const PLAIN_COUNT = 14
/** A scan that runs this many units past its match has gone round a loop. */
export const REACH = 15
/** For each state, its mode. */
export const MODES = 16
export const FIELD_WORDS = 32
/** The byte offset of the column addresses. */
export const COLUMNS = 4 * FIELD_WORDS
