// Short, inert forms of text that came from a spec or a file.

import type { Tokens } from 'spanlex'

/** The most modes of a stack that are named. */
const NAMED_MODES = 8

export function clip(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…` : text
}

/** One line, with a picture for each control character and nothing that reorders the text around it. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    if (character === '\n') return '↵'
    if (character === '\t') return '⇥'
    return character < ' ' ? String.fromCharCode(0x2400 + character.charCodeAt(0)) : '\ufffd'
  })
}

export function nameLabel(name: string): string {
  return visible(clip(name, 60))
}

/** The stack from the bottom up, ending in the current mode. */
export function stackLabel({ mode, stack }: Pick<Tokens, 'mode' | 'stack'>): string {
  const names = [...stack.slice(1 - NAMED_MODES), mode].map(nameLabel)
  if (stack.length >= NAMED_MODES) names.unshift(`${stack.length + 1 - NAMED_MODES} more`)
  return names.join(' › ')
}

export function messageOf(error: unknown): string {
  return clip(error instanceof Error ? error.message : String(error), 600)
}
