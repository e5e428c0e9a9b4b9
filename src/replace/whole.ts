// Replacing in an input that is all there.

import type { Input, Lexer } from '../contract/lexer.js'
import type { NameOf } from '../contract/tokens.js'
import { sourceOf } from '../runtime/scan/lexer.js'
import { Scanner } from '../runtime/scan/scanner.js'
import { ByteOutput, TextOutput } from './outputs.js'
import { planOf, replacementOf } from './plan.js'
import { Rewriter } from './rewriter.js'
import type { Replacements, ReplaceOptions } from './types.js'

/** The input with the tokens of some types replaced. Text gives text, and bytes give bytes. */
export function replace<T extends string, K, M extends string, Mode extends string, I extends Input>(
  lexer: Lexer<T, K, M>,
  input: I,
  replacements: Replacements<NameOf<T, never>, K>,
  options?: ReplaceOptions<NameOf<M, Mode>>,
): I extends string ? string : ReturnType<Uint8Array['slice']>
export function replace(lexer: Lexer, input: Input, replacements: object, options: ReplaceOptions = {}): unknown {
  const plan = planOf(lexer, replacements, options, replacementOf)
  const source = sourceOf(input, plan.settings)
  const output = typeof source.units === 'string' ? new TextOutput() : new ByteOutput(source.latin1, source.length)
  const rewriter = new Rewriter(plan, source, output)
  new Scanner(plan.settings, source).each((tokens) => rewriter.replace(tokens))
  rewriter.copyTo(source.length)
  return output instanceof TextOutput ? output.text : output.take()
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const SPECIAL = /[&<>"]/g

function escaped(text: string): string {
  return text.replace(SPECIAL, (character) => ENTITIES[character])
}

function tagOf(name: unknown, type: string): string {
  if (typeof name === 'string') return `<span class="${escaped(name)}">`
  throw new TypeError(`The class for "${type}" must be a string, not ${typeof name}`)
}

/** The whole text as HTML, with a `span` of a class round the tokens of some types. */
export function toHtml<T extends string, K, M extends string, Mode extends string>(
  lexer: Lexer<T, K, M>,
  text: string,
  classes: { readonly [Type in NameOf<T, never> | '$error']?: string },
  options?: ReplaceOptions<NameOf<M, Mode>>,
): string
export function toHtml(lexer: Lexer, text: string, classes: object, options: ReplaceOptions = {}): string {
  if (typeof text !== 'string') throw new TypeError('toHtml takes a string')
  const { settings, entries } = planOf(lexer, classes, options, tagOf)
  let html = ''
  let done = 0
  /** The next character to escape. Most tokens have none. */
  let special = -1
  const copyTo = (offset: number): void => {
    if (special < done) {
      SPECIAL.lastIndex = done
      special = SPECIAL.test(text) ? SPECIAL.lastIndex - 1 : text.length
    }
    html += special < offset ? escaped(text.slice(done, offset)) : text.slice(done, offset)
    done = offset
  }
  new Scanner(settings, sourceOf(text, settings)).each((tokens) => {
    for (let index = 0; index < tokens.length; index++) {
      if (tokens.from(index) === tokens.to(index)) continue
      copyTo(tokens.from(index))
      html += entries[tokens.kind(index)]
      copyTo(tokens.to(index))
      html += '</span>'
    }
  })
  copyTo(text.length)
  return html
}
