// Recognises `spanlex lex INPUT SPEC`, so that the order is blamed and not each line of the input.
//
// The files are judged by a glance at their first bytes, and no module is run. A glance can be wrong, so it decides
// nothing for a SPEC that works: it only explains one that has failed, or one that cannot work.

import { Failure } from '../failure.js'
import { headOf } from '../io/input.js'
import { label } from '../io/terminal.js'
import { MODULE_EXTENSION } from './module.js'
import { isTable } from './open.js'
import { shippedFile } from './shipped.js'

const GLANCE = 1 << 20
const RULES = /\b(?:rules|modes|entries)["']?\s*:\s*[[{]|"spanlex compile"|\bcompile\(/
const LEX_LINES = /^(?:\s*[\w-]+[ \t]*=.*){2}/

/** Undefined for a file that is empty or cannot be glanced at. */
function looksLikeSpec(path: string): boolean | undefined {
  if (shippedFile(path) || /\.lex$/i.test(path)) return true
  const head = headOf(path, GLANCE)
  if (!head?.length) return undefined
  // With its zero bytes and its mark left out, UTF-16 reads well enough.
  const text = head.toString('latin1').replace(/[\0\x80-\xff]/g, '')
  if (MODULE_EXTENSION.test(path)) return /\bexports?\b/.test(text) && RULES.test(text)
  return isTable(head) || (/^\s*[{/`]/.test(text) ? RULES.test(text) : LEX_LINES.test(text))
}

function swapped(spec: string, files: readonly string[], meant: string): string {
  const order = [meant, spec, ...files.filter((file) => file !== meant)].map(label).join(' ')
  return `the spec comes before the input, as in: spanlex lex ${order}`
}

/** Throws if a later argument is no file but a shipped spec's name, before the input in first place is read, or run. */
export function checkOrder(spec: string, files: readonly string[]): void {
  const meant = files.find(shippedFile)
  if (meant && !looksLikeSpec(spec)) throw new Failure(spec, `this is not a spec; ${swapped(spec, files, meant)}`)
}

export interface Blame {
  /** To tell in place of the spec's faults. */
  readonly instead?: Failure
  /** To tell after them. */
  readonly hint?: string
}

/** What the order of the arguments has to do with a SPEC that has failed. */
export function blameOrder(spec: string, files: readonly string[]): Blame {
  const isSpec = looksLikeSpec(spec)
  const meant = files.find(looksLikeSpec)
  if (isSpec === undefined) return {}
  if (isSpec) return meant ? { hint: `if this is the input, ${swapped(spec, files, meant)}` } : {}
  if (meant) return { instead: new Failure(spec, `this is not a spec; ${swapped(spec, files, meant)}`) }
  return { hint: 'the first argument is the spec, and the input follows it: spanlex lex SPEC FILE' }
}
