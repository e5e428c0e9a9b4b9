// Has Node's `console.log` show a list of tokens as its tokens. Only those that it will show are made.

import type { InspectOptions, inspect } from 'node:util'
import type { TokenList } from './tokens.js'

function shown(this: TokenList, depth: number | null, options: InspectOptions, show: typeof inspect): string {
  const { length } = this
  if (this.loan.hasEnded) return `Tokens(${length}) <past its callback>`
  const tokens = Array.from({ length: Math.min(length, options.maxArrayLength ?? length) }, (_, i) => this.token(i))
  tokens.length = length
  return `Tokens(${length}) ${show(tokens, { ...options, depth })}`
}

export function showInConsole(prototype: TokenList): void {
  Object.defineProperty(prototype, Symbol.for('nodejs.util.inspect.custom'), { value: shown, configurable: true })
}
