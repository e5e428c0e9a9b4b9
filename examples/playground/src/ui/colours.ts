/** The classes of theme.css. */
const HUES = ['purple', 'green', 'orange', 'blue', 'pink', 'teal', 'olive', 'cyan']

/** Names that readers expect in a certain colour. Any other takes one by its kind. */
const USUAL: [RegExp, string][] = [
  [/^\$error$/, 'red'],
  [/comment|space|newline|punctuat|comma|colon|^[lr](brace|bracket|paren)$/i, 'grey'],
  [/keyword|^(true|false|null)$/i, 'purple'],
  [/string|text|quote/i, 'green'],
  [/number|dimension|percent/i, 'orange'],
  [/name|ident|field/i, 'blue'],
  [/operator/i, 'pink'],
  [/^(open|close)$/i, 'teal'],
  [/^escape$/i, 'olive'],
]

export function colourOf(types: readonly string[], kind: number): string {
  return USUAL.find(([pattern]) => pattern.test(types[kind]))?.[1] ?? HUES[kind % HUES.length]
}
