// Colour, and text that is safe to show on a terminal.

export type Paint = (style: number, text: string) => string

// Select Graphic Rendition codes.
export const BOLD = 1
export const DIM = 2
export const RED = 31
export const GREEN = 32
export const YELLOW = 33
export const BLUE = 34
export const MAGENTA = 35
export const CYAN = 36

/** Paints on a terminal, unless NO_COLOR or FORCE_COLOR says otherwise. */
export function painter(stream: NodeJS.WriteStream): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env
  const isOn = !NO_COLOR && (FORCE_COLOR ? !/^(?:0|false)$/.test(FORCE_COLOR) : stream.isTTY && TERM !== 'dumb')
  return isOn ? (style, text): string => `\x1b[${style}m${text}\x1b[0m` : (_, text): string => text
}

/** What a terminal would obey, what reorders or breaks a line, and the invisible byte-order mark. */
const UNSAFE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu
const PLAIN = /^[ !#-[\]-~]*$/

function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
}

/** Escapes all that is unsafe but line feeds. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => (character === '\n' ? character : escapeCharacter(character)))
}

/** A JSON string with nothing unsafe in it. */
export function quote(text: string): string {
  return PLAIN.test(text) ? `"${text}"` : JSON.stringify(text).replace(UNSAFE, escapeCharacter)
}

/** A name as it is if it is safe on one line, and otherwise quoted. */
export function label(name: string): string {
  return name.search(UNSAFE) < 0 ? name : quote(name)
}
