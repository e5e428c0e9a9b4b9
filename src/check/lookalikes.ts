// Tells text that was meant as a regex from text that only has a regex's characters, as `++`, `.*` and `\begin` do.
//
// The text is parsed as a regex, and searched for a construct that no language spells a token with: a class of a whole
// alphabet, a repeated class or class escape, a property, or a choice between words. Operators have none of these.

import { type AST, visitRegExpAST } from '@eslint-community/regexpp'
import { PatternError, parseTree } from '../pattern/parse.js'
import { unicodeRegExp } from '../pattern/unicode.js'

/** `sure` is no token of any language. `likely` is a lone `\d`, which is also a token of regexes and of TeX. */
export type Likeness = 'sure' | 'likely' | undefined

/** Whole texts whose parts say nothing alone: a comment, a string, a line end, a bounded word, and a choice of words. */
const IDIOMS = [
  /^(?:\/\/|#|--|;|%)\.[*+]\$?$/,
  /^(["'`])\.[*+]\??\1$/,
  /^(?:\r|\\r)\?(?:\n|\\n)$/,
  /^(?:\\b.+|\w+)\\b$/,
  /^(?:\((?:\?:)?)?[a-z]{2,}(?:\|[a-z]{2,})+\)?$/i,
]
const USUAL_RANGE = /^(?:a-[zf]|A-[ZF]|[01]-9|0-7|[^ -~]-[^ -~]|\\[xu].+-\\[xu].+)$/

/** The syntax tree, or undefined if the text is no regex. */
export function treeOf(source: string, flags: string): AST.Pattern | undefined {
  try {
    return parseTree(source, flags)
  } catch (error) {
    if (error instanceof PatternError) return undefined
    throw error
  }
}

/** Tags such as `[INFO]` and `[data-z]`, and operators such as `[*]` and `[<>]`, parse as classes too. */
function isMeantAsClass({ elements, negate, parent }: AST.CharacterClass): boolean {
  const members = new Set(elements.map(({ raw }) => raw))
  if (parent.type === 'Quantifier' && parent.max > 1 && members.size > 0) return true
  if (elements.some(({ type, raw }) => type === 'Character' && unicodeRegExp(String.raw`^[\p{L}\p{N}]$`).test(raw)))
    return false
  const isTelling = ({ type, raw }: AST.Node): boolean =>
    type === 'CharacterSet' || USUAL_RANGE.test(raw) || /^(?:[\t\r\n]|\\[trn])$/.test(raw)
  return elements.some(isTelling) || members.size >= 3 || (negate && members.size > 0)
}

/** How far `text`, which is matched as it stands, looks like regex source. */
export function regexLikeness(text: string): Likeness {
  const tree = /[\\[|*+?]/.test(text) ? treeOf(text, '') : undefined
  if (!tree) return undefined
  if (/^\\[dsw]$/.test(text)) return 'likely'
  let isSure = IDIOMS.some((idiom) => idiom.test(text)) || unicodeEscape(text)?.kind === 'property'
  visitRegExpAST(tree, {
    onCharacterClassEnter(node) {
      isSure ||= isMeantAsClass(node)
    },
    onCharacterSetEnter({ kind, parent }) {
      isSure ||= kind !== 'any' && parent.type === 'Quantifier'
    },
  })
  return isSure ? 'sure' : undefined
}

export interface UnicodeEscape {
  readonly kind: 'property' | 'code point'
  readonly text: string
  readonly index: number
}

/** The first `\p{…}` or `\u{…}` that the u flag would give a meaning. */
export function unicodeEscape(source: string): UnicodeEscape | undefined {
  for (const { 0: text, index } of source.matchAll(/\\(?:[pPu]\{[\w=]+\}|[^])/g)) {
    if (text.length > 2 && treeOf(text, 'u')) return { kind: text[1] === 'u' ? 'code point' : 'property', text, index }
  }
  return undefined
}

export interface Slashed {
  readonly body: string
  readonly flags: string
}

/** Regexes for comments, paths and regex literals are between slashes too: they have a slash, a star or "anything". */
const ENCLOSED = /\/|\\\*|\[\*\]|^(?:\\\+|\[\+\]|\[\^|[.#%=|])/

/** The parts of a literal's text or of a regex's source, if it is a regex with its slashes. */
export function slashedRegex(text: string, isLiteral: boolean): Slashed | undefined {
  const [, body, flags] = /^\/([^]+)\/([dgimsuvy]*)$/.exec(text) ?? []
  if (body === undefined || /(.).*\1/.test(flags) || !treeOf(body, flags)) return undefined
  const isMeant = /^g?iu?$/.test(flags) || (regexLikeness(body) && (isLiteral || flags || !ENCLOSED.test(body)))
  return isMeant ? { body, flags } : undefined
}
