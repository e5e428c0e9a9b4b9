// What the library tests run in the browser, on the main thread or in a Worker. 'spanlex' is dist/web, as it ships.

import * as spanlex from 'spanlex'
import cases from '../../cases.json' with { type: 'json' }
import { type Case, runCase } from '../../support/cases.js'
import { documentJobs } from './document-jobs.js'
import { recordJobs } from './record-jobs.js'
import { sourceJobs } from './source-jobs.js'

const words = () => spanlex.compile({ rules: { word: /\p{L}+/u, number: /\d+/, space: { match: /\s+/, skip: true } } })

function repeatedBlob(line: string, lines: number, copies: number) {
  return new Blob(new Array(copies).fill(new Blob([line.repeat(lines)])))
}

export const jobs = {
  ...sourceJobs,
  ...documentJobs,
  ...recordJobs,

  runCase: (index: number) => runCase(spanlex, cases[index] as unknown as Case),

  evaluate: () => new Function('return 1')(),

  tokenize: (text: string) => Array.from(words().tokenize(text), ({ type }) => type),

  /** Texts of many lengths up to several windows. Returns those that were lexed wrongly, and the calls of `encodeInto`. */
  copyStrings() {
    const lexer = spanlex.compile({ rules: { word: /\p{L}+/u, half: /\p{Cs}/u, other: /[^]/u } })
    const { encodeInto } = TextEncoder.prototype
    let encoded = 0
    TextEncoder.prototype.encodeInto = function (...args) {
      encoded++
      return encodeInto.apply(this, args)
    }
    const wrong = []
    for (const unit of ['abc, ', 'größe ', '日本 𝒜\ud800 \ufffd\udc00.']) {
      for (const length of [0, 1, 2, 3, 4, 5, 47, 48, 49, 68_639, 68_640, 68_641, 300_000]) {
        const text = unit.repeat(length).slice(0, length)
        const expected = Array.from(text.matchAll(/\p{L}+|[^]/gu), ({ index }) => index)
        if (lexer.tokenize(text).toArrays().starts.join() !== expected.join()) wrong.push([unit, length])
      }
    }
    TextEncoder.prototype.encodeInto = encodeInto
    return { wrong, encoded }
  },

  async streamBlob(line: string, lines: number, copies: number) {
    const blob = repeatedBlob(line, lines, copies)
    const lexer = words()
    const counts = lexer.types.map(() => 0)
    let length = 0
    let last: spanlex.Token | undefined
    for await (const tokens of lexer.tokenizeStream(blob)) {
      for (let i = 0; i < tokens.length; i++) {
        counts[tokens.kind(i)]++
        length += tokens.end(i) - tokens.start(i)
      }
      if (tokens.length && tokens.end(tokens.length - 1) > blob.size - line.length) last = tokens.at(-1)
    }
    return { size: blob.size, counts, length, last }
  },

  /** Streams a Blob several times while garbage is collected. A scan that is collected with it never ends. */
  async streamWhileCollecting() {
    const blob = repeatedBlob(`${'a'.repeat(999)} `, 1000, 30)
    const lexer = words()
    const timer = setInterval(gc, 10)
    const counts = []
    for (let run = 0; run < 8; run++) {
      let count = 0
      for await (const tokens of lexer.tokenizeStream(blob)) count += tokens.length
      counts.push(count)
    }
    clearInterval(timer)
    return counts
  },

  async abortBlob() {
    const controller = new AbortController()
    const { signal } = controller
    let batches = 0
    try {
      for await (const _ of words().tokenizeStream(repeatedBlob('a 1\n', 1e6, 10), { signal })) {
        if (++batches === 2) controller.abort()
      }
    } catch (error) {
      return { batches, name: (error as Error).name }
    }
    return { batches }
  },

  startCore: () => spanlex.startCore(),

  /**
   * Makes Chromium refuse what it did before version 115. Its limit for the main thread was 4 KB and is now 8 MB, so each
   * module of over 4 KB gets a custom section of 8 MB. The refusals are then the browser's own.
   */
  lowerSizeLimit() {
    const padded = (bytes: Uint8Array) => {
      if (bytes.length <= 4096) return bytes
      const section = [0, 0x80, 0x80, 0x80, 0x04]
      const all = new Uint8Array(bytes.length + section.length + (1 << 23))
      all.set([...bytes, ...section])
      return all
    }
    const { Module, compile } = WebAssembly
    WebAssembly.Module = new Proxy(Module, {
      construct: (_, [bytes, ...rest]) => Reflect.construct(Module, [padded(bytes), ...rest]),
    })
    WebAssembly.compile = (bytes) => compile(padded(bytes))
  },

  async useFetchedCore() {
    const response = await fetch('/core.wasm')
    spanlex.useCore(await WebAssembly.compile(new Uint8Array(await response.arrayBuffer())))
  },

  /** The compiler is a worker with a laxer policy than this thread's. */
  async useCore() {
    const compiler = new Worker('/compiler.js', { type: 'module' })
    const { data } = await new Promise<MessageEvent>((resolve, reject) => {
      compiler.addEventListener('message', resolve)
      compiler.addEventListener('messageerror', () => reject(new Error('The page may not receive a module')))
    })
    spanlex.useCore(data)
  },
}

export type Jobs = typeof jobs

export interface Request {
  name: keyof Jobs
  args: unknown[]
}

/** Answers on the port that comes with each request. */
export function serveJobs(): void {
  addEventListener('message', async ({ data, ports: [port] }: MessageEvent<Request>) => {
    try {
      port.postMessage({ value: await Reflect.apply(jobs[data.name], undefined, data.args) })
    } catch (error) {
      port.postMessage({ error: String(error) })
    }
  })
}
