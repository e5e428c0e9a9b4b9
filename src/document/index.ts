// The entry point `spanlex/document`.

import type { Lexer } from '../contract/lexer.js'
import type { NameOf } from '../contract/tokens.js'
import { programOf } from '../runtime/scan/lexer.js'
import { EditedText } from './document.js'
import type { DocumentOptions, TokenDocument } from './types.js'

export type { DocumentOptions, TokenDocument } from './types.js'

/** A text that can be edited, and whose tokens are always those that a fresh `tokenize` would give. */
export function openDocument<T extends string, K, M extends string, Mode extends string, Type extends string>(
  lexer: Lexer<T, K, M>,
  text: string,
  options?: DocumentOptions<NameOf<M, Mode>, NameOf<T, Type> | '$error'>,
): TokenDocument<T, K>
export function openDocument(lexer: Lexer, text: string, options: DocumentOptions = {}): TokenDocument {
  return new EditedText(programOf(lexer), text, options)
}
