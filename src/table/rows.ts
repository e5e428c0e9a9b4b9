// The memory and the registers of the row readers, assembly/rows. They have an instance of their own, since a row must lie
// in memory whole, however long it is. TypeScript and AssemblyScript both compile this file.

export const TAB = 9
export const LF = 10
export const CR = 13
export const SPACE = 32
export const QUOTE = 34

// Registers, by word. Offsets count from TEXT. The first five are those of a `RowText`.
export const LENGTH = 0
export const IS_LAST = 1
export const ENCODING = 2
export const LONGEST_ROW = 3
export const STOP_AT = 4
// A reader starts at the offset NEXT, and leaves there the first one that it has not dealt with.
export const NEXT = 5
export const ROW_COUNT = 6
/** The line ends that it has passed. */
export const LINE_COUNT = 7
/** Why it stopped. A bad row is passed over: it is the last thing before NEXT. */
export const OUTCOME = 8
// Of a bad row: its start, the line ends before that, and the offset or the count that is wrong.
export const BAD_START = 9
export const BAD_LINE = 10
export const BAD_DETAIL = 11

// Outcomes.
export const TEXT_ENDS = 0
export const TABLE_FULL = 1
export const ROW_TOO_LONG = 2
export const TOO_MANY_CELLS = 3
export const OPEN_QUOTE = 4
export const NOT_JSON = 5

export const MOST_ROWS = 1 << 14
export const MOST_COLUMNS = 1 << 16
export const MOST_CELLS = 2 * MOST_COLUMNS

// A node of the tree of JSON paths, in bytes. Nodes lie in preorder, and the first stands for the whole line. Node n gives
// cell n of a row. The keys follow, in UTF-16.
export const NODE_BYTES = 32
export const NODE_PARENT = 0
/** The first node that is not below this one. */
export const NODE_AFTER = 4
export const NODE_KEY = 8
export const NODE_KEY_LENGTH = 12
export const NODE_IS_WIDE = 16
export const PATH_BYTES = 1 << 20

// The memory map, in bytes.
export const VECTOR = 64
export const PATHS = VECTOR + 64
/** For each row, the line ends before it. */
export const ROW_LINES = PATHS + PATH_BYTES + 64
/** For each row and one more, the index of its first word in CELLS. */
export const ROW_CELLS = ROW_LINES + 4 * MOST_ROWS
/** A start and an end for each cell. The start of none is -1, and the end of one with escapes is complemented. */
export const CELLS = ROW_CELLS + 4 * MOST_ROWS + 64
/** A byte for each unit, at most 255, and then an LF. A string's own units follow, from the next multiple of 64 on. */
export const TEXT = CELLS + 8 * MOST_CELLS + 64
/** The memory starts this large, in pages, which is enough for a row of a megabyte or more. */
export const ROW_PAGES = 96
