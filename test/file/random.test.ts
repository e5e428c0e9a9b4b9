// Over the fuzzer's specs: a file, its parts and any of its lines give the tokens of one scan of the whole text.
// SEED and ROUNDS in the environment make a longer hunt of it.

import assert from 'node:assert/strict'
import fc from 'fast-check'
import { test } from 'vitest'
import { indexFile, mapParts, scanFile } from '../../src/file/index.js'
import { compile, LexError } from '../../src/index.js'
import { share } from '../support/effort.js'
import { grow, recipe, seeded, shortInput, someChunkings } from '../support/random-input.js'
import { tamePattern, wildPattern } from '../support/random-pattern.js'
import { optionsFor, randomDrafts, randomSpec } from '../support/random-spec.js'
import { TINY_CACHE } from '../support/runner.js'
import { show } from '../support/verifier.js'
import { chunked } from './support.js'

const { SEED = 1, ROUNDS = 1 } = process.env

/** One line for each token, since long lists of strings are quick to compare. */
const rows = (tokens, from = 0, to = tokens.length) =>
  Array.from({ length: to - from }, (_, i) => {
    const { type, text, start, end, line, col } = tokens.at(from + i)
    const after = tokens.endPosition(from + i)
    return `${type} ${start}-${end} ${line}:${col}-${after.line}:${after.col} ${text}`
  })

function same(what, found, expected) {
  const at = expected.findIndex((row, i) => row !== found[i])
  const first = at < 0 ? expected.length : at
  assert.equal(found[first], expected[first], `${what}, token ${first}: ${show([found[first], expected[first]])}`)
}

function faultOf(error) {
  if (!(error instanceof LexError)) throw error
  const { code, offset, line, col, mode, failure } = error
  return { code, offset, line, col, mode, failure }
}

function tokenized(lexer, input, options) {
  try {
    return { all: lexer.tokenize(input, options) }
  } catch (error) {
    return { all: error.tokens, fault: faultOf(error) }
  }
}

/** The bytes of a file, and the same as `tokenize` takes it. */
function fileOf(input, form) {
  const bytes = typeof input === 'string' ? Buffer.from(input) : input
  // Other bytes could be taken for the mark of another encoding.
  if (form === 'latin1' || bytes[0] >= 0xfe || bytes[0] === 0) return { bytes, whole: bytes, encoding: 'latin1' }
  if (form === 'utf-8') return { bytes, whole: bytes, encoding: form }
  const whole = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes).replace(/^\ufeff\0/, '')
  const wide = Buffer.from(whole, 'utf16le')
  return { bytes: form === 'utf-16le' ? wide : wide.swap16(), whole, encoding: form }
}

/** Good bytes come back the same from decoding and encoding. */
function firstMalformed(bytes, { keepBom }) {
  const characters = [...new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)]
  let at = 0
  const bad = characters.findIndex((character) => {
    const written = Buffer.from(character)
    at += written.length
    return !written.equals(bytes.subarray(at - written.length, at))
  })
  if (bad < 0) return undefined
  const lines = characters
    .slice(Number(!keepBom && characters[0] === '\ufeff'), bad)
    .join('')
    .split(/\r\n?|\n/)
  return { line: lines.length, col: lines.at(-1).length + 1 }
}

/** By line number. */
function lineStarts(whole) {
  const text = typeof whole === 'string' ? whole : Buffer.from(whole).toString('latin1')
  return [0, 0, ...Array.from(text.matchAll(/\r\n?|\n/g), ({ index, 0: end }) => index + end.length)]
}

async function check(spec, input, draft, form, seed) {
  const random = seeded(seed)
  const lexers = [{}, { engine: 'lazy' }, TINY_CACHE].map((options) => compile(spec, options))
  const anyLexer = () => lexers[random(3) && random(3)]
  // Asking for `stats` settles the default lexer's engine.
  const engines = lexers.map(({ stats }) => stats.engine)
  const { bytes, whole, encoding } = fileOf(input, form)
  const options = { ...optionsFor(spec, draft), encoding }
  const wholeOptions = { ...options, encoding: encoding === 'latin1' ? encoding : undefined }
  const { all, fault } = tokenized(lexers[0], whole, wholeOptions)
  const expected = rows(all)
  const ending = fault ?? {
    mode: all.mode,
    stack: all.stack,
    encoding,
    malformed: encoding === 'utf-8' ? firstMalformed(bytes, options) : undefined,
  }
  // The engines may differ in `failure`, since a dense table drops an alternative that can never match.
  const lazyEnding = fault ? { ...fault, failure: tokenized(lexers[1], whole, wholeOptions).fault.failure } : ending
  const endingOf = (lexer) => (engines[lexers.indexOf(lexer)] === 'lazy' ? lazyEnding : ending)
  const blob = new Blob([bytes])

  const scan = async (lexer, file, more, found) => {
    const keep = (tokens) => void found.push(rows(tokens))
    return scanFile(lexer, file, keep, more).catch(faultOf)
  }
  // With `maxPending`, not even a short file is scanned in one go.
  const cuts = someChunkings(seed)(bytes.length)[random(2)]
  for (const [file, maxPending] of [[blob], [chunked(bytes, cuts), Infinity]]) {
    const found = []
    const lexer = anyLexer()
    const result = await scan(lexer, file, { ...options, maxPending }, found)
    same('one scan', found.flat(), expected)
    assert.deepEqual(result, endingOf(lexer))
  }

  // A short run-up makes many guesses wrong.
  const cutting = { runUp: [0, 3, 40, 1000, undefined][random(5)], positions: random(4) > 0 }
  const spans = (tokens) => Array.from(tokens, ({ type, start, end, text }) => `${type} ${start}-${end} ${text}`)
  const partLexer = anyLexer()
  const task = async (sent) => {
    const [part, found] = [JSON.parse(JSON.stringify(sent)), []]
    const keep = (tokens) => void found.push(cutting.positions ? rows(tokens) : spans(tokens))
    const { seam, ...result } = await scanFile(partLexer, blob, keep, { ...options, part })
    return { seam: JSON.parse(JSON.stringify(seam)), value: { ...result, found: found.flat() } }
  }
  const mapping = mapParts(blob, 1 + random([3, 10, 40][random(3)]), task, cutting)
  if (fault) assert.deepEqual(await mapping.catch(faultOf), endingOf(partLexer))
  else {
    const values = await mapping
    const found = values.flatMap(({ found }) => found)
    same(`${values.length} guessed parts, ${show(cutting)}`, found, cutting.positions ? expected : spans(all))
    const { mode, stack } = values.at(-1)
    assert.deepEqual({ mode, stack, encoding, malformed: values.find(({ malformed }) => malformed)?.malformed }, ending)
  }

  const indexer = anyLexer()
  const indexing = indexFile(indexer, blob, options)
  if (fault) return assert.deepEqual(await indexing.catch(faultOf), endingOf(indexer))
  const index = await indexing
  const starts = lineStarts(whole)
  const counts = Object.fromEntries(lexers[0].types.map((type) => [type, 0]))
  for (let i = 0; i < all.length; i++) counts[all.type(i)]++
  assert.deepEqual(
    [index.lines, index.length, index.counts, index.mode, index.stack, index.malformed],
    [starts.length - 1, all.length, counts, all.mode, all.stack, ending.malformed],
  )

  const count = 1 + random([3, 10, 200][random(3)])
  const parts = JSON.parse(JSON.stringify(index.split(count)))
  assert.ok(parts.length > 0 && parts.length <= count)
  const found = []
  const results = []
  for (const part of parts) results.push(await scan(anyLexer(), blob, { part }, found))
  same(`${parts.length} parts`, found.flat(), expected)
  assert.deepEqual(results.at(-1), { ...ending, malformed: results.at(-1).malformed })
  assert.deepEqual(results.find(({ malformed }) => malformed)?.malformed, ending.malformed)

  /** The mode and the stack at the first boundary between tokens, skipped ones too, from an offset on. */
  const stateAt = (offset) => {
    const cursor = lexers[0].cursor(whole, { ...wholeOptions, unmatched: 'token', keepSkipped: true, only: undefined })
    for (let token = cursor.next(); token && token.end < offset; ) token = cursor.next()
    return [cursor.mode, cursor.stack]
  }
  for (let round = 0; round < 4; round++) {
    const fromLine = round ? 1 + random(index.lines) : index.lines
    const toLine = fromLine + random([1, 3, index.lines][random(3)])
    const [from, to = Infinity] = [starts[fromLine], starts[toLine + 1]]
    const tokens = await index.tokens(fromLine, toLine)
    const overlaps = (_, i) => all.start(i) < to && (all.end(i) > from || all.start(i) === from)
    same(`lines ${fromLine} to ${toLine}`, rows(tokens), expected.filter(overlaps))
    if (round < 2) assert.deepEqual([tokens.mode, tokens.stack], stateAt(to), `the state after line ${toLine}`)

    const first = random(all.length + 1)
    const after = first + random(50)
    same(`slice ${first} to ${after}`, rows(await index.slice(first, after)), expected.slice(first, after))

    const low = random(whole.length + 1)
    const high = low + random(300)
    const inRange = (_, i) => all.start(i) < high && all.end(i) > low
    same(`range ${low} to ${high}`, rows(await index.range(low, high)), expected.filter(inRange))
  }
}

const noPosix = { strategies: ['longest', 'first'] }
const fenced = { fenced: true }
const grown = (length, runs) => recipe(length).map((made) => grow(made, runs))
const forms = fc.constantFrom('utf-8', 'utf-8', 'utf-8', 'latin1', 'utf-16le', 'utf-16be')
const drafts = randomDrafts('token', 'token', 'token', 'skip', 'skip', 'throw')

test.each([
  ['short files', 40, randomSpec(wildPattern(false, 1)), shortInput],
  ['the whole syntax', 40, randomSpec(wildPattern(false, 1), fenced), grown(2000, false)],
  ['rules that read far', 30, randomSpec(tamePattern, fenced), grown(6000, true)],
  ['host patterns', 10, randomSpec(wildPattern(true, 1), { ...fenced, ...noPosix }), grown(2000, false)],
  ['several windows', 2, randomSpec(tamePattern, { ...fenced, ...noPosix }), grown(200_000, true)],
])(
  '%s',
  async (_, runs, specs, inputs) => {
    const property = fc.asyncProperty(specs, inputs, drafts, forms, fc.nat(), check)
    const result = await fc.check(property, { seed: Number(SEED), numRuns: share(runs * ROUNDS), endOnFailure: true })
    if (!result.failed) return
    const [spec, input, ...rest] = result.counterexample
    const repro = `spec ${show(spec)}\narguments ${show(rest)}\ninput ${show(input).slice(0, 600)}`
    throw new Error(`${result.errorInstance.stack}\n${repro}`)
  },
  120_000 * ROUNDS,
)
