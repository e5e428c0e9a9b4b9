// Copies strings into the core's memory, with web standards. The Node build uses platform.node.ts instead.

import { type CopyString, type Core, getCore, startStrings } from './core.js'

/** Below this length a loop beats a call into the host. */
const SHORT = 48

let copyString: CopyString | null | undefined
/** Jest's jsdom has none. */
const encoder: TextEncoder | undefined = typeof TextEncoder === 'undefined' ? undefined : new TextEncoder()

function builtin(core: Core): CopyString | null {
  if (core !== getCore()) return null
  if (copyString === undefined) copyString = startStrings(core)
  return copyString
}

/** As UTF-16. In the shared instance it has at most MOST_SPANNED units. Up to four after it may be overwritten. */
export function writeUnits(core: Core, text: string, address: number): void {
  const copy = builtin(core)
  const { halves } = core
  if (copy) copy(text, address)
  else for (let i = 0; i < text.length; i++) halves[(address >> 1) + i] = text.charCodeAt(i)
}

/** As bytes, if the text is ASCII and that is the faster way here. Returns whether it did. */
export function writeAscii(core: Core, text: string, address: number): boolean {
  const { length } = text
  if (builtin(core) || length <= SHORT) return false
  // In UTF-8 only ASCII fits in as many bytes as it has units.
  return encoder?.encodeInto(text, core.bytes.subarray(address, address + length)).read === length
}
