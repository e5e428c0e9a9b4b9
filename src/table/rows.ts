// The memory and the registers of the row readers, assembly/rows. They have an instance of their own, since a row must lie
// in memory whole, however long it is. TypeScript and AssemblyScript both compile this file.

export const TAB = 9
export const LF = 10
export const CR = 13
export const SPACE = 32
export const QUOTE = 34
export const BACKSLASH = 92

// Registers, by word. Offsets count from TEXT. The first five describe the text.
export const LENGTH = 0
export const IS_LAST = 1
export const ENCODING = 2
export const LONGEST_ROW = 3
/** The offset of room for as many bytes again. */
export const SPARE = 4
/** No row that starts here or later is read. */
export const STOP_AT = 5
// A reader starts at the offset NEXT, and leaves there the first one that it has not dealt with.
export const NEXT = 6
export const ROW_COUNT = 7
/** The line ends that it has passed. */
export const LINE_COUNT = 8
/** Why it stopped. A bad row is passed over: it is the last thing before NEXT. */
export const OUTCOME = 9
// Of a bad row: its start, the line ends before that, and the offset or the count that is wrong.
export const BAD_START = 10
export const BAD_LINE = 11
export const BAD_DETAIL = 12

// Outcomes.
export const TEXT_ENDS = 0
export const TABLE_FULL = 1
export const ROW_TOO_LONG = 2
export const TOO_MANY_CELLS = 3
export const OPEN_QUOTE = 4
export const NOT_JSON = 5

export const MOST_ROWS = 1 << 14
export const MOST_COLUMNS = 1 << 16
/** No row starts in the second half of CELLS. */
export const CELL_BYTES = 16 * MOST_COLUMNS
const LIST_BYTES = 4 * MOST_ROWS + 320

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
export const POWERS = VECTOR + 64
export const PATHS = POWERS + 256
// Lists with a word for each row: the line ends before it, its offset, how many cells it has, and where in CELLS they start.
export const ROW_LINES = PATHS + PATH_BYTES + 64
export const ROW_STARTS = ROW_LINES + LIST_BYTES
export const ROW_WIDTHS = ROW_STARTS + LIST_BYTES
export const ROW_CELLS = ROW_WIDTHS + LIST_BYTES
// One cell of each row. The start of none is -1, and the end of one with escapes is complemented.
export const COLUMN_STARTS = ROW_CELLS + LIST_BYTES
export const COLUMN_ENDS = COLUMN_STARTS + LIST_BYTES
/** A double for each. */
export const COLUMN_VALUES = COLUMN_ENDS + LIST_BYTES
/** Such a start and end for each cell. In CSV, only the offset of the separator or the line end after it. */
export const CELLS = COLUMN_VALUES + 2 * LIST_BYTES
/** A byte for each unit, at most 255, then an LF and zeros. A string's own units follow, PADDING after its even length. */
export const TEXT = CELLS + CELL_BYTES + 1024
export const PADDING = 128
/** The memory starts this large, in pages, which is enough for a row of a megabyte or more. */
export const ROW_PAGES = 112
