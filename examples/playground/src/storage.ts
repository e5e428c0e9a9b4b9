// Keeps the editors' contents in the browser. A tab finds its own again after a reload, and a new tab starts with those
// that were edited last in any.

import { asWork, type Work } from './share.js'

const KEY = 'spanlex-playground'
/** Named, since a browser that blocks storage throws at the mere mention. */
const STORES = ['sessionStorage', 'localStorage'] as const

export interface Kept {
  work: Work
  /** The last work whose spec was no example's, so that a look at an example does not lose it. */
  draft: Work | undefined
}

export function restore(): Kept | undefined {
  for (const store of STORES) {
    try {
      const { work, draft } = JSON.parse(window[store].getItem(KEY) ?? '')
      return { work: asWork(work ?? draft), draft: draft && asWork(draft) }
    } catch {
      // Nothing is kept there, or nothing that can be read.
    }
  }
  return undefined
}

/** Returns false if the browser has no room, or allows none. */
export function keep({ work, draft }: Kept): boolean {
  const json = JSON.stringify(work === draft ? { draft } : { work, draft })
  try {
    for (const store of STORES) window[store].setItem(KEY, json)
    return true
  } catch {
    return false
  }
}
