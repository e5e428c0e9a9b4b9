// The ways to get tokens out of a lexer. Each feeds what it gets to a Verifier.

import type { Lexer, ScanOptions, TokenStream } from '../../src/contract/lexer.js'
import type { Tokens } from '../../src/contract/tokens.js'
import type { Source } from './expected.js'
import type { Library } from './runner.js'
import { differ, type Verifier } from './verifier.js'

export interface Run {
  library: Library
  lexer: Lexer
  source: Source
  options: ScanOptions
  verifier: Verifier
  /** Called wherever a user's code could run in the middle of the scan. */
  between?(): void
}

export interface Driver {
  name: string
  drive(run: Run): void
}

function lexError(library: Library, error: unknown) {
  if (error instanceof library.LexError) return error
  throw error
}

const tokenize = (name: string, extra: object): Driver => ({
  name,
  drive({ library, lexer, source, options, verifier }) {
    try {
      const tokens = lexer.tokenize(source, { ...options, ...extra })
      verifier.batch(tokens)
      verifier.ended(tokens)
    } catch (error) {
      const failure = lexError(library, error)
      if (failure.tokens) verifier.batch(failure.tokens)
      verifier.failed(failure)
    }
  },
})

/** Stops at batch number `last`, if there is one. Nothing may follow that, not even an error further on. */
const scan = (name: string, last: number): Driver => ({
  name,
  drive({ library, lexer, source, options, verifier, between }) {
    let batches = 0
    const onBatch = (tokens: Tokens) => {
      if (batches === last) differ('a batch after STOP', 'none', tokens.at(0))
      between?.()
      verifier.batch(tokens)
      return ++batches === last && library.STOP
    }
    try {
      const result = lexer.scan(source, onBatch, options)
      if (batches < last) verifier.ended(result)
    } catch (error) {
      if (batches === last) throw error
      verifier.failed(lexError(library, error))
    }
  },
})

const cursor: Driver = {
  name: 'cursor',
  drive({ library, lexer, source, options, verifier, between }) {
    try {
      const cursor = lexer.cursor(source, options)
      for (const token of cursor) {
        between?.()
        verifier.token(token)
      }
      verifier.ended(cursor)
    } catch (error) {
      verifier.failed(lexError(library, error))
    }
  },
}

/**
 * Has other scans step in, less and less often. They use the same lexer on other parts of the input, in each of its modes, so
 * that its table grows or is cleared under the scan. One of them is a stream, which is interrupted in its turn.
 */
export const interrupted = ({ name, drive }: Driver, modes: (string | undefined)[]): Driver => ({
  name: `${name}, interrupted`,
  drive(run) {
    const { library, lexer, source, options } = run
    const others: ScanOptions = { encoding: options.encoding, unmatched: 'skip' }
    let stream: TokenStream | undefined
    let calls = 0
    const between = () => {
      if (++calls > 8 && calls & (calls - 1)) return
      const from = (calls * 7919) % (source.length + 1)
      const other = source.slice(from, from + 3000)
      try {
        lexer.tokenize(other, { ...others, mode: modes[calls % modes.length] })
        stream ??= lexer.stream(others)
        stream.write(other)
      } catch (error) {
        lexError(library, error)
      }
    }
    drive({ ...run, between })
  },
})

export const wholeInputDrivers = [
  tokenize('tokenize', {}),
  tokenize('scalar loop', { scalar: true }),
  scan('scan', Infinity),
  scan('scan that stops', 1),
  cursor,
]

/** Batches are read only after the last write, and a chunk's bytes are wiped as soon as its write returns. */
export const streamDriver = (cuts: number[]): Driver => ({
  name: `stream cut at [${cuts.slice(0, 40)}${cuts.length > 40 ? ',...' : ''}]`,
  drive({ library, lexer, source, options, verifier, between }) {
    const stream = lexer.stream(options)
    verifier.isStream = true
    const batches = []
    let failure: ReturnType<typeof lexError> | undefined
    try {
      for (let i = 0; i <= cuts.length; i++) {
        const chunk = source.slice(cuts[i - 1] ?? 0, cuts[i])
        batches.push(stream.write(chunk))
        if (typeof chunk !== 'string') chunk.fill(0)
        between?.()
      }
      batches.push(stream.end())
    } catch (error) {
      failure = lexError(library, error)
      if (failure.tokens) batches.push(failure.tokens)
    }
    for (const batch of batches) verifier.batch(batch)
    if (failure) verifier.failed(failure)
    else verifier.ended(batches.at(-1))
  },
})

export const cutsEvery = (size: number, length: number) =>
  Array.from({ length: Math.max(0, Math.ceil(length / size) - 1) }, (_, i) => (i + 1) * size)

/** Every chunking of a short input. For a longer one, every single cut and some even sizes. Empty chunks in both. */
export function everyChunking(length: number): number[][] {
  const places = cutsEvery(1, length)
  const withEmpty = [0, ...places, length].flatMap((cut) => [cut, cut])
  if (length > 8)
    return [[], withEmpty, ...places.map((cut) => [cut]), ...[1, 2, 3, 5].map((size) => cutsEvery(size, length))]
  const subsets = Array.from({ length: 2 ** places.length }, (_, set) => places.filter((_, i) => set & (1 << i)))
  return [...subsets, withEmpty]
}
