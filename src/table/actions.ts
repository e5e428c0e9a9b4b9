// An action's record in the core's memory. TypeScript and AssemblyScript both compile this file.

// The words of a record. Its change of mode is applied in this order.
/** back << 8 | flags */
export const RECORD_FLAGS = 0
export const RECORD_POPS = 1
/** A mode, or -1. */
export const RECORD_NEXT = 2
export const RECORD_PUSH = 3
export const RECORD_WORDS = 4

export const PEEK_FLAG = 2
export const MORE_FLAG = 4
/** JavaScript has a say in this token. */
export const HOOK_FLAG = 8
/** The most characters that a match can be reported after its end: the longest lookahead with no side scan. */
export const MAX_BACK = 16
/** The most peeks in a row at one place. Each that pops the stack lower than it has been there starts the count again. */
export const MAX_PEEKS = 4096
