// Copies a string into the core's memory. The Node build uses units.node.ts instead.

import { type CopyString, type Core, startStrings } from './core.js'

let copyString: CopyString | null | undefined

/** As UTF-16. The text is no longer than a window, and up to four units after it may be overwritten. */
export function writeUnits(core: Core, text: string, address: number): void {
  if (copyString === undefined) copyString = startStrings(core)
  const { halves } = core
  if (copyString) copyString(text, address)
  else for (let i = 0; i < text.length; i++) halves[(address >> 1) + i] = text.charCodeAt(i)
}
