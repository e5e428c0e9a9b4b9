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

// A compound is what a fused cell does besides ending a plain token. Its record has 32 bytes; these are byte offsets.
/** The action that its mark gets. */
export const COMPOUND_TOKEN = 0
export const COMPOUND_FLAGS = 2
export const COMPOUND_POPS = 4
/** The mode that the pops were taken to return to, and a mask that is 0 if any will do. */
export const COMPOUND_CALLER = 6
export const COMPOUND_CHECKED = 8
/** 0 or 1, and the mode that is saved. */
export const COMPOUND_PUSHES = 10
export const COMPOUND_SAVED = 12
/** New actions for the marks before its own, the nearest first. */
export const COMPOUND_PATCH_COUNT = 14
export const COMPOUND_PATCHES = 16
export const MOST_PATCHES = 8

/** Only the exact loop can go on from here. */
export const FAILS = 1
/** It ends an unmatched run. */
export const ENDS_ERROR = 2
/** The most peeks in a row that one fused cell takes. */
export const MOST_FUSED_PEEKS = 4
