// The reference for javascript.json and jsx.json: the tokens that acorn's parser reads, under the specs' names.
// The parser, and not acorn's tokenizer alone, is what knows a regex from a division.

import { type Options, Parser, type Token, tokTypes } from 'acorn'
import jsx from 'acorn-jsx'
import ts from 'typescript'

const JsxParser = Parser.extend(jsx())

/** The specs call these keywords wherever they stand, except after a dot. */
const KEYWORDS = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if import in instanceof let new null return super switch this throw true try typeof var void while with
  yield`.split(/\s+/),
)

const RENAMED: Record<string, string> = {
  regexp: 'regex',
  num: 'number',
  string: 'string',
  privateId: 'name',
  '`': 'backtick',
  template: 'templateText',
  invalidTemplate: 'templateText',
  '${': 'substitution',
}

function typeOf({ type }: Token, text: string, before: Token | undefined): string {
  if (type === tokTypes.name || type.keyword) {
    const isProperty = before?.type === tokTypes.dot || before?.type === tokTypes.questionDot
    return KEYWORDS.has(text) && !isProperty ? 'keyword' : 'name'
  }
  return RENAMED[type.label] ?? (type.label.startsWith('jsx') ? type.label : 'punctuator')
}

function parse(parser: typeof Parser, text: string, sourceType: Options['sourceType']): string[] | undefined {
  const tokens: Token[] = []
  try {
    parser.parse(text, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction: true, onToken: tokens })
  } catch (error) {
    if (error instanceof SyntaxError) return undefined
    throw error
  }
  // acorn has empty tokens for the end of the input and for a template's empty parts.
  return tokens
    .filter(({ start, end }) => start < end)
    .map(
      (token, i, all) => `${typeOf(token, text.slice(token.start, token.end), all[i - 1])} ${token.start} ${token.end}`,
    )
}

/** `type start end` for each token, or undefined if the text is neither a module nor a script. */
export function acornSpans(text: string, language: 'javascript' | 'jsx'): string[] | undefined {
  const parser = language === 'jsx' ? JsxParser : Parser
  return parse(parser, text, 'module') ?? parse(parser, text, 'script')
}

/** `regex start end` for each regex that TypeScript's parser finds. */
export function typescriptRegexes(text: string): string[] {
  const file = ts.createSourceFile('input.jsx', text, ts.ScriptTarget.Latest)
  const found: string[] = []
  const visit = (node: ts.Node): void => {
    if (ts.isRegularExpressionLiteral(node)) found.push(`regex ${node.getStart(file)} ${node.end}`)
    ts.forEachChild(node, visit)
  }
  visit(file)
  return found
}
