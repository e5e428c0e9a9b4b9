// The ways of calling spanlex.

import type { Input, Lexer, ScanOptions, Tokens } from 'spanlex'
import { Checksum } from './checksum.js'
import { asyncContender, type Contender, contender, sink } from './measure.js'

export type OnBatch = (tokens: Tokens) => void

/** Timed runs only count each batch, as the native peers' do. */
export function batchContender(name: string, run: (onBatch: OnBatch) => void): Contender {
  let total = 0
  const count: OnBatch = (tokens) => {
    total += tokens.length
  }
  const timed = (): number => {
    total = 0
    run(count)
    return total
  }
  return contender(name, timed, () => {
    const sum = new Checksum()
    run((tokens) => sum.addAll(tokens))
    return sum.toString()
  })
}

export function scanContender(name: string, lexer: Lexer, input: Input, options: ScanOptions): Contender {
  return batchContender(name, (onBatch) => lexer.scan(input, onBatch, options))
}

/** As `batchContender`, for a way of scanning that is awaited. */
export function asyncBatchContender(name: string, run: (onBatch: OnBatch) => Promise<unknown>): Contender {
  const count: OnBatch = (tokens) => {
    sink.last = tokens.length
  }
  return asyncContender(
    name,
    () => run(count),
    async () => {
      const sum = new Checksum()
      await run((tokens) => sum.addAll(tokens))
      return sum.toString()
    },
  )
}

export function scalarContender(lexer: Lexer, input: Input, options: ScanOptions): Contender {
  // An internal option, and so absent from the public types.
  const forced: ScanOptions & { scalar: true } = { ...options, scalar: true }
  return scanContender('scalar loop', lexer, input, forced)
}

export function tokenizeContender(name: string, lexer: Lexer, texts: string[], options: ScanOptions): Contender {
  return batchContender(name, (onBatch) => {
    for (const text of texts) onBatch(lexer.tokenize(text, options))
  })
}

export function objectsContender(name: string, lexer: Lexer, texts: string[], options: ScanOptions): Contender {
  const run = (): void => {
    for (const text of texts) for (const token of lexer.tokenize(text, options)) sink.last = token
  }
  return contender(name, run, () => {
    const sum = new Checksum()
    for (const text of texts) {
      for (const { type, start, end } of lexer.tokenize(text, options)) sum.add(lexer.types.indexOf(type), start, end)
    }
    return sum.toString()
  })
}
