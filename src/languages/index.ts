// spanlex/languages: the shipped spec for a file, loaded when it is first asked for.

import { MODULES } from './modules.js'
import { languageNameOf } from './names.js'
import type { Language } from './types.js'

export type { Category, Language } from './types.js'

/** The language that a file's name stands for, if one is shipped. The file is not read. */
export async function languageOf(path: string): Promise<Language | undefined> {
  if (typeof path !== 'string') throw new TypeError("languageOf takes a file's name or path, as a string")
  const name = languageNameOf(path)
  if (name === undefined) return undefined
  const { default: lexer, categories } = await MODULES[name]()
  return { name, lexer, categories }
}
