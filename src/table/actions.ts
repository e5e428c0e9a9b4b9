// An action's record in the core's memory. TypeScript and AssemblyScript both compile this file.

export const STAY = 0
export const PUSH = 1
export const POP = 2
export const NEXT = 3
export const OP_MASK = 3

// The words of a record. Its change of mode is applied in this order.
/** back << 8 | flags */
export const RECORD_FLAGS = 0
export const RECORD_POPS = 1
/** A mode, or -1. */
export const RECORD_NEXT = 2
export const RECORD_PUSH = 3
export const RECORD_WORDS = 4

export const MORE_FLAG = 4
/** JavaScript has a say in this token. */
export const HOOK_FLAG = 8
/** The most characters that a match can be reported after its end: the longest compiled lookahead. */
export const MAX_BACK = 16
