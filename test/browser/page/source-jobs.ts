// Jobs on what each host implements for itself: Blobs, streams, decoders and kinds of memory.

import { Interner, type LexError, STOP } from 'spanlex'
import { indexFile, scanFile } from 'spanlex/file'
import { nested, rows, same } from './compare.js'

const options = { unmatched: 'token' } as const

async function scanned(file: Blob, more = {}) {
  const batches: string[][] = []
  const result = await scanFile(nested(), file, (tokens) => batches.push(rows(tokens)), { ...options, ...more })
  return { found: batches.flat(), result }
}

function inMemory(kind: 'resizable' | 'shared', text: string) {
  const bytes = new TextEncoder().encode(text)
  const buffer =
    kind === 'shared'
      ? new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer
      : Reflect.construct(ArrayBuffer, [bytes.length, { maxByteLength: 1 << 16 }])
  if (kind === 'resizable' && !buffer.resizable) throw new Error('This host has no resizable buffers')
  const view = new Uint8Array(buffer, 0, bytes.length)
  view.set(bytes)
  return view
}

export const sourceJobs = {
  /** A Blob of `head` and many of `line`: one scan, its parts and its index against a tokenize of all of it. */
  async readFile(encoding: string, head: number[], line: number[], lines: number) {
    const blob = new Blob([
      Uint8Array.from(head),
      ...new Array(lines / 1000).fill(Uint8Array.from(new Array(1000).fill(line).flat())),
    ])
    const bytes = new Uint8Array(await blob.arrayBuffer())
    const input = encoding === 'utf-8' ? bytes : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes)
    const all = [...nested().tokenize(input, options)]
    const expected = rows(all)
    const asked = head.length ? {} : { encoding }
    const { found, result } = await scanned(blob, asked)
    same('scanFile', found, expected)

    const index = await indexFile(nested(), blob, { ...options, ...asked })
    const parts = JSON.parse(JSON.stringify(index.split(20)))
    const ofParts = await Promise.all(parts.map(async (part) => (await scanned(blob, { ...asked, part })).found))
    same('the parts', ofParts.flat(), expected)
    for (const number of [1, lines >> 1, lines]) {
      same(`line ${number}`, rows(await index.tokens(number, number)), rows(all.filter(({ line }) => line === number)))
    }
    const words = all.slice(-8).filter(({ type }) => type === 'word')
    return {
      encoding: result.encoding,
      malformed: result.malformed,
      lines: index.lines,
      parts: parts.length,
      word: words.at(-1)?.text,
    }
  },

  /** The tokens in gzip bytes that come in chunks of a size, or the error's code. */
  async readGzip(bytes: number[], size: number) {
    const all = Uint8Array.from(bytes)
    async function* chunks() {
      for (let at = 0; at < all.length; at += size) yield all.subarray(at, at + size)
    }
    let count = 0
    const add = ({ length }: { length: number }) => {
      count += length
    }
    return scanFile(nested(), size ? chunks() : new Blob([all]), add, options).then(
      () => count,
      ({ code }) => code,
    )
  },

  async findMalformed() {
    return (await scanned(new Blob(['größe 1\n'.repeat(20_000), 'ab ', Uint8Array.of(0xe6, 0x97), ' c']))).result
      .malformed
  },

  /** How a scan ends when its first batch stops it, throws, or aborts it. */
  async endFile(how: 'stop' | 'throw' | 'abort') {
    const controller = new AbortController()
    let batches = 0
    const onBatch = () => {
      batches++
      if (how === 'throw') throw new SyntaxError('from the callback')
      return how === 'stop' ? STOP : controller.abort()
    }
    const scanning = scanFile(nested(), new Blob(['a 1\n'.repeat(2e6)]), onBatch, { signal: controller.signal })
    const ending = await scanning.then(
      () => 'resolved',
      (error) => error.name,
    )
    return { ending, batches }
  },

  /** Leaves the body of a response whose clone is still open, and then reads the clone. */
  async leaveClonedResponse() {
    const response = new Response(new Blob(['a 1\n'.repeat(1e6)]))
    const clone = response.clone()
    for await (const _ of nested().tokenizeStream(response.body as ReadableStream)) break
    let count = 0
    for await (const tokens of nested().tokenizeStream(clone.body as ReadableStream)) count += tokens.length
    return count
  },

  /** Every way of reading text, on memory that TextDecoder refuses. */
  async readMemory(kind: 'resizable' | 'shared') {
    const lexer = nested()
    const text = `größe 42 /* ${'日本語 '.repeat(200)}*/ <a<é>> ${'x'.repeat(500)}`
    const expected = rows(lexer.tokenize(new TextEncoder().encode(text)))
    const bytes = inMemory(kind, text)
    const tokens = lexer.tokenize(bytes)
    same('tokenize', rows(tokens), expected)
    const found: Record<string, string[]> = { scan: [], cursor: [], stream: [], file: [] }
    lexer.scan(bytes, (batch) => found.scan.push(...rows(batch)))
    const cursor = lexer.cursor(bytes)
    for (let token = cursor.next(); token; token = cursor.next()) found.cursor.push(...rows([token]))
    async function* chunks() {
      yield* [bytes.subarray(0, 3), bytes.subarray(3)]
    }
    for await (const batch of lexer.tokenizeStream(chunks())) found.stream.push(...rows(batch))
    await scanFile(lexer, chunks(), (batch) => found.file.push(...rows(batch)))
    for (const [name, list] of Object.entries(found)) same(name, list, expected)
    const names = new Interner()
    let message = ''
    try {
      lexer.tokenize(inMemory(kind, 'größe §'))
    } catch (error) {
      message = (error as LexError).message
    }
    return [lexer.tokenize(bytes).text(0), tokens.number(1), names.text(names.id(tokens, 0)), message]
  },
}
