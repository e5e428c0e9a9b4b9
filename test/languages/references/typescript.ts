// The reference for typescript.json and tsx.json: the tokens that TypeScript's parser reads, under the specs' names.
//
// Its tree has the tokens that only a parser can find: regexes, templates, JSX text, and operators such as `>>`. Those
// between the nodes come from its scanner, as they do for its editor services. A template and `</` are cut as in jsx.json.

import ts from 'typescript'
import { spans } from '../../examples/support.js'

const Kind = ts.SyntaxKind

const TYPES = {
  [Kind.SingleLineCommentTrivia]: 'comment',
  [Kind.MultiLineCommentTrivia]: 'comment',
  [Kind.ShebangTrivia]: 'comment',
  [Kind.NumericLiteral]: 'number',
  [Kind.BigIntLiteral]: 'number',
  [Kind.StringLiteral]: 'string',
  [Kind.RegularExpressionLiteral]: 'regex',
  [Kind.JsxText]: 'jsxText',
}

const isTag = (node) => ts.isJsxOpeningLikeElement(node) || ts.isJsxClosingElement(node)
const isFragmentTag = (node) => ts.isJsxOpeningFragment(node) || ts.isJsxClosingFragment(node)

/** The parser reads a contextual keyword as an Identifier or not by its place, so the scanner says what a word is. */
const scanner = ts.createScanner(ts.ScriptTarget.Latest, false)

function isReserved(word: string) {
  scanner.setText(word)
  const kind = scanner.scan()
  const isListed = kind >= Kind.FirstReservedWord && kind <= Kind.LastFutureReservedWord
  return (isListed || kind === Kind.AwaitKeyword) && !word.includes('\\')
}

/** `type start end` for each token and comment, or undefined if the text has a syntax error. */
export function typescriptSpans(text: string, language: string): string[] | undefined {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone }
  const file = ts.createSourceFile(language === 'tsx' ? 'a.tsx' : 'a.ts', text, options)
  if (file.parseDiagnostics.length) return undefined
  const between = ts.createScanner(ts.ScriptTarget.Latest, false)
  const found: string[] = []
  let done = 0
  let isAfterDot = false

  const add = (type: string, start: number, end: number) => {
    if (start < end) found.push(`${type} ${start} ${end}`)
    done = end
  }
  const addToken = (kind, start: number, end: number, isJsxName: boolean) => {
    if (kind >= Kind.FirstTemplateToken && kind <= Kind.LastTemplateToken) {
      const last = text[end - 1] === '`' ? end - 1 : end - 2
      add(text[start] === '`' ? 'backtick' : 'punctuator', start, start + 1)
      add('templateText', start + 1, last)
      add(text[last] === '`' ? 'backtick' : 'substitution', last, end)
    } else if (kind >= Kind.Identifier) {
      add(isJsxName ? 'jsxName' : !isAfterDot && isReserved(text.slice(start, end)) ? 'keyword' : 'name', start, end)
    } else add(TYPES[kind] ?? 'punctuator', start, end)
    if (TYPES[kind] !== 'comment') isAfterDot = kind === Kind.DotToken || kind === Kind.QuestionDotToken
  }
  const scanTo = (end: number, tag?) => {
    // With the text cut short, the `<` before a type's own cannot be read as half of `<<`.
    between.setText(text.slice(0, end), done)
    for (let kind = between.scan(); kind !== Kind.EndOfFileToken; kind = between.scan()) {
      const [from, to] = [between.getTokenStart(), between.getTokenEnd()]
      if (kind === Kind.WhitespaceTrivia || kind === Kind.NewLineTrivia) continue
      if (tag && kind === Kind.LessThanToken && from === tag.getStart(file)) add('jsxTagStart', from, to)
      else if (tag && kind === Kind.GreaterThanToken && to === tag.end) add('jsxTagEnd', from, to)
      else addToken(kind, from, to, false)
    }
    done = end
  }
  const visit = (node, isJsxName: boolean) => {
    if (node.kind === Kind.JsxText) return add('jsxText', node.pos, node.end)
    if (node.kind < Kind.FirstNode) {
      const start = node.getStart(file)
      scanTo(start)
      return addToken(node.kind, start, node.end, isJsxName)
    }
    const tag = isTag(node) || isFragmentTag(node) ? node : undefined
    ts.forEachChild(node, (child) => {
      scanTo(child.pos, tag)
      visit(child, isJsxName || child === node.tagName || (ts.isJsxAttribute(node) && child === node.name))
    })
    scanTo(node.end, tag)
  }
  visit(file, false)
  return found
}

/** Our tokens in that form. */
export const withComments = (lexer, text: string) =>
  spans(lexer.tokenize(text, { keepSkipped: true, unmatched: 'token' })).filter((span) => !span.startsWith('space'))
