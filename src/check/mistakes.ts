// The diagnostics about patterns that are valid but are not what their author meant, because of how they were written
// down: a regex as a literal or with its slashes, an escape without its flag, a backslash that the string took.

import type { Diagnostic } from '../contract/spec.js'
import { unicodeRegExp } from '../pattern/unicode.js'
import { caret, diagnostic, type Place } from '../spec/diagnostics.js'
import type { FlatPattern } from '../spec/flat.js'
import type { Fields } from '../spec/shape.js'
import { regexLikeness, slashedRegex, unicodeEscape } from './lookalikes.js'
import { showRegexObject, showText } from './show.js'

/** A backslash and a word, as TeX, psql and regexes spell their own tokens. */
const COMMAND = /^\\[a-z]+[+*]?$/i
/** Rules so named have a reason to match a slash at each end. */
const ABOUT_SLASHES = /reg_?ex|path|route|url|uri|dir|comment/i
type Finding = readonly [code: string, message: string]

function slashes(source: string, rule: string | undefined, isLiteral: boolean): Finding | undefined {
  const parts = slashedRegex(source, isLiteral)
  if (!parts || (!isLiteral && !parts.flags && ABOUT_SLASHES.test(rule ?? ''))) return undefined
  const otherwise = isLiteral ? '' : ', or \\/ for a slash that is meant'
  const instead = showRegexObject(parts.body, parts.flags.replace(/[dgy]/g, ''))
  return ['regex-slashes', `the slashes of ${showText(source)} are matched as text; write ${instead}${otherwise}`]
}

function backspace({ source, isLiteral }: FlatPattern): Finding | undefined {
  // A backspace at the edge of a word or a group, where `\b` would stand. Overstruck text has one between letters.
  const index = source.search(
    unicodeRegExp(
      String.raw`(?<![\p{L}\p{N}_.])[\b](?=[\p{L}\p{N}([\\])|(?<=[\p{L}\p{N})\]+*?}])[\b](?![\p{L}\p{N}_.[\\])`,
    ),
  )
  if (index < 0) return undefined
  const remedy = isLiteral
    ? 'write "\\\\b" for a backslash and a b, in a { "regex": … } if it is to be a word boundary'
    : 'write "\\\\b" for a word boundary, or "\\\\x08" for a backspace'
  const message = `the pattern has a backspace, which is what "\\b" means in a string; ${remedy}`
  return ['backspace', isLiteral ? message : message + caret(source, index)]
}

function missingFlag({ source, flags }: FlatPattern): Finding | undefined {
  const found = /[uv]/.test(flags) ? undefined : unicodeEscape(source)
  if (!found) return undefined
  const message = `without the u flag, ${found.text} is no ${found.kind} but plain letters; add the flag, as in { "regex": …, "flags": "u" }`
  return ['missing-flag', message + caret(source, found.index)]
}

/** `commands` are the spec's literals that are a backslash and a word, and do not look like regexes. */
function regexAsLiteral({ source }: FlatPattern, commands: readonly string[]): Finding | undefined {
  const likeness = regexLikeness(source)
  // Beside `\dt`, `\d+` is a command too. Beside any other escape, so is a lone `\d`.
  const isCommand = COMMAND.test(source) && commands.some(({ length }) => likeness === 'likely' || length > 2)
  if (!likeness || isCommand) return undefined
  const instead = showRegexObject(source, unicodeEscape(source) ? 'u' : '')
  const message = `a string is matched as it stands, so ${showText(source)} matches only that very text; for a regex, write ${instead}`
  return ['regex-as-literal', message]
}

export function mistakes(patterns: readonly FlatPattern[], fragments: Fields): Diagnostic[] {
  const commands = patterns
    .filter(({ isLiteral, source }) => isLiteral && COMMAND.test(source) && !regexLikeness(source))
    .map(({ source }) => source)
  const tell = (finding: Finding | undefined, place: Place): Diagnostic[] =>
    finding ? [diagnostic('warning', ...finding, place)] : []
  const inPatterns = patterns.flatMap((pattern) => {
    const { source, isLiteral, place } = pattern
    const enclosed = slashes(source, place.rule, isLiteral)
    const findings = isLiteral
      ? [enclosed ?? backspace(pattern) ?? regexAsLiteral(pattern, commands)]
      : [enclosed, backspace(pattern), enclosed ? undefined : missingFlag(pattern)]
    return findings.flatMap((finding) => tell(finding, place))
  })
  const inFragments = Object.entries(fragments).flatMap(([name, source]) => {
    const parts = typeof source === 'string' && !ABOUT_SLASHES.test(name) ? slashedRegex(source, false) : undefined
    const message = `the slashes of fragment "${name}" are matched as text; leave them out, or write \\/ for a slash that is meant`
    return tell(parts && ['regex-slashes', message], { path: ['fragments', name] })
  })
  return [...inFragments, ...inPatterns]
}
