// Inputs of the kinds that no npm package ships. All are seeded, so every run sees the same text.

export class Random {
  constructor(private state: number) {}

  /** An integer from 0 up to `limit`, from the high bits of a linear congruential generator. */
  below(limit: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0
    return Math.floor((this.state / 2 ** 32) * limit)
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]
  }

  word(min = 2, max = 9): string {
    return Array.from({ length: min + this.below(max - min + 1) }, () => String.fromCharCode(97 + this.below(26))).join(
      '',
    )
  }

  words(most: number, separator: string): string {
    return Array.from({ length: 1 + this.below(most) }, () => this.word()).join(separator)
  }
}

function fill(length: number, piece: () => string): string {
  let text = ''
  while (text.length < length) text += piece()
  return text
}

const AGENTS = [
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0.0.0 Safari/537.36',
  'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0',
  'Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Mobile/15E148',
  'curl/8.5.0',
]

/** Lines in the combined log format. */
export function accessLog(length: number): string {
  const random = new Random(1)
  const two = (limit: number): string => String(random.below(limit)).padStart(2, '0')
  const path = (): string => `/${random.words(4, '/')}${random.pick(['', '.html', '.js', `?id=${random.below(1e5)}`])}`
  return fill(length, () => {
    const address =
      random.below(8) === 0
        ? `2001:db8:${random.below(0x10000).toString(16)}::${random.below(0x10000).toString(16)}`
        : Array.from({ length: 4 }, () => random.below(256)).join('.')
    const user = random.below(10) === 0 ? random.word() : '-'
    const time = `[${10 + random.below(19)}/${random.pick(['Jan', 'Feb'])}/2025:${two(24)}:${two(60)}:${two(60)} +0000]`
    const request = `"${random.pick(['GET', 'GET', 'GET', 'POST', 'HEAD'])} ${path()} HTTP/${random.pick(['1.1', '2.0'])}"`
    const answer = `${random.pick([200, 200, 200, 301, 304, 404, 500])} ${random.below(10 ** (2 + random.below(5)))}`
    const referrer = random.below(3) === 0 ? '-' : `https://example.com${path()}`
    return `${address} - ${user} ${time} ${request} ${answer} "${referrer}" "${random.pick(AGENTS)}"\n`
  })
}

/** HTML with `{{ }}` and `{% %}`, for specs/template.json. */
export function template(length: number): string {
  const random = new Random(2)
  const value = (): string => random.words(3, '.') + random.pick(['', '', ' | upper', ` | round(${random.below(9)})`])
  const attribute = (): string => ` ${random.word()}="${random.below(3) ? random.words(2, ' ') : `/{{ ${value()} }}`}"`
  const children = (depth: number): string =>
    Array.from({ length: 1 + random.below(3) }, () => node(depth + 1)).join('')
  const node = (depth: number): string => {
    const shape = random.below(depth < 4 ? 8 : 3)
    if (shape === 0) return `${random.words(6, ' ')} `
    if (shape < 3) return `{{ ${value()} }}`
    if (shape === 3) return `{% if ${value()} > ${random.below(100)} %}${children(depth)}{% endif %}\n`
    if (shape === 4) return `{% for ${random.word()} in ${value()} %}${children(depth)}{% endfor %}\n`
    const tag = random.pick(['div', 'span', 'a', 'li', 'p', 'h2'])
    return `<${tag}${Array.from({ length: random.below(3) }, attribute).join('')}>${children(depth)}</${tag}>\n`
  }
  return fill(length, () => node(0))
}

/** Puts stray characters before tokens of a JSON text, so that one token in twenty is an error. */
export function withErrors(json: string): string {
  const random = new Random(3)
  return json.replace(/"(?:[^"\\]|\\.)*"|[\w.+-]+|\S/g, (token) =>
    random.below(19) === 0 ? random.pick(['@', '#', ';', "'", '??', '<%>']) + token : token,
  )
}

export function keywords(count: number): string[] {
  const random = new Random(4)
  const words = new Set<string>()
  while (words.size < count) words.add(random.word(3, 12))
  return [...words]
}

/** Lines of words, half of them from `known`. */
export function wordLines(length: number, known: string[]): string {
  const random = new Random(6)
  return fill(length, () => (random.below(2) ? random.pick(known) : random.word()) + (random.below(10) ? ' ' : '\n'))
}
