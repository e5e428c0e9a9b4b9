// An index answers each question by reading and scanning again the passage between the two checkpoints around it.

import type { Position, Tokens } from '../contract/tokens.js'
import { resolve, type Settings } from '../runtime/scan/settings.js'
import { MAX_INPUT } from '../runtime/text/encoding.js'
import { countWhere } from '../runtime/text/search.js'
import { Source } from '../runtime/text/source.js'
import type { Program } from '../runtime/tokens/program.js'
import { Spans } from '../runtime/tokens/spans.js'
import { TokenList } from '../runtime/tokens/tokens.js'
import { historyStart } from './backlog.js'
import type { Checkpoint } from './checkpoints.js'
import { changed } from './errors.js'
import { type FileInput, readFile } from './input.js'
import { type Indexed, makePart } from './parts.js'
import { Passage, readUnits } from './passage.js'
import type { FileIndex, FileOptions, FilePart, FileSource } from './types.js'

/** What the pass over the file has found. It grows until `isDone`. */
export interface Findings extends Indexed {
  malformed: Position | undefined
  /** In order. The last is as far as the pass has come, and in the end it is the end of the file. */
  readonly points: Checkpoint[]
  /** By kind. */
  readonly counts: Float64Array
  isDone: boolean
}

interface Cached {
  readonly from: Checkpoint | undefined
  readonly to: Checkpoint
  readonly passage: Promise<Passage>
}

function checkRange(what: string, least: number, from: number, to: number): void {
  if (Number.isInteger(from) && (Number.isInteger(to) || to === Infinity) && least <= from && from <= to) return
  throw new RangeError(`${what} must be whole numbers from ${least}, and in order, not ${from} and ${to}`)
}

export class Index implements FileIndex {
  readonly #program: Program
  readonly #file: FileSource
  readonly #settings: Settings
  readonly #findings: Findings
  /** The last two passages, for as long as the collector leaves them. A viewer reads on both sides of a checkpoint. */
  #cached: WeakRef<Cached>[] = []

  constructor(settings: Settings, file: FileSource, findings: Findings) {
    this.#program = settings.program
    this.#file = file
    this.#settings = { ...settings, maxPending: Infinity }
    this.#findings = findings
  }

  get #last(): Checkpoint | undefined {
    return this.#findings.points.at(-1)
  }

  get lines(): number {
    return this.#last?.line ?? 1
  }

  get length(): number {
    return this.#last?.tokens ?? 0
  }

  get counts(): Record<string, number> {
    return Object.fromEntries(this.#program.grammar.types.map((type, kind) => [type, this.#findings.counts[kind]]))
  }

  get mode(): string {
    return this.#program.grammar.modes[(this.#last ?? this.#settings).mode]
  }

  get stack(): readonly string[] {
    return this.#program.stackNames((this.#last ?? this.#settings).stack)
  }

  get encoding(): string {
    return this.#findings.encoding
  }

  get malformed(): Position | undefined {
    return this.#findings.malformed
  }

  async tokens(fromLine: number, toLine: number = fromLine): Promise<Tokens> {
    checkRange('Lines', 1, fromLine, toLine)
    if (!this.#last) return this.#nothing()
    const from = this.#before(({ line }) => line < fromLine)
    const near = this.#before(({ line }) => line <= toLine)
    const passage = await this.#passage(from, ({ line }) => line <= toLine)
    const start = passage.lineStart(fromLine, from)
    const end = passage.lineStart(toLine + 1, near)
    // An empty token at the end of the file is on its last line, even if nothing else is.
    const [first, last] = passage.overlapping(start, end)
    const isEmptyThere = first > 0 && passage.tokens().start(first - 1) === start
    return this.#cut(passage, first - Number(isEmptyThere), last, end)
  }

  async slice(from: number, to: number): Promise<Tokens> {
    checkRange('The numbers of tokens', 0, from, to)
    if (!this.#last) return this.#nothing()
    const start = this.#before(({ tokens }) => tokens < from + Number(from < Math.min(to, this.length)))
    const passage = await this.#passage(start, ({ tokens }) => tokens < to)
    const tokens = passage.tokens()
    const [first, last] = [from, to].map((number) => Math.min(number - (start?.tokens ?? 0), tokens.length))
    return this.#cut(passage, first, last, last ? tokens.end(last - 1) : (start?.spanStart ?? 0))
  }

  async range(from: number, to: number, options?: Pick<FileOptions, 'only' | 'keepSkipped'>): Promise<Tokens> {
    checkRange('Offsets', 0, from, to)
    if (!this.#last) return this.#nothing()
    const passage = await this.#passageAt(from, to)
    const { settings: choices } = this.#findings
    const { only = choices.only, keepSkipped = choices.keepSkipped } = options ?? {}
    const settings = resolve(this.#program, { ...choices, only, keepSkipped, maxPending: Infinity })
    return this.#cut(passage, ...passage.overlapping(from, to, settings), to, settings)
  }

  async text(from: number, to: number): Promise<string> {
    checkRange('Offsets', 0, from, to)
    if (!this.#last) return ''
    const read = async (start: number, end: number): Promise<string> =>
      (await this.#passageAt(start, end)).text(start, end)
    // A few characters across a checkpoint then come from the two passages that other questions use.
    const cut = this.#before(({ spanStart }) => spanStart < to)?.spanStart ?? 0
    return from < cut ? (await read(from, cut)) + (await read(cut, to)) : read(from, to)
  }

  split(count: number): FilePart[] {
    if (!(Number.isInteger(count) && count > 0)) {
      throw new RangeError(`The number of parts must be a whole number from 1, not ${count}`)
    }
    const { points, size, encoding, settings, isDone } = this.#findings
    if (!isDone) throw new Error('The index is not complete, so the file cannot be split')
    const { seen } = points[points.length - 1]
    const inner = points.slice(0, -1).filter(({ spanStart }) => spanStart < seen)
    const cuts = new Set<Checkpoint>(count > inner.length ? inner : [])
    for (let part = 1; part < count && count <= inner.length; part++) {
      const ideal = (seen * part) / count
      const after = countWhere(inner.length, (index) => inner[index].spanStart < ideal)
      const [low, high] = [inner[after - 1] ?? inner[after], inner[after] ?? inner[after - 1]]
      cuts.add(ideal - low.spanStart < high.spanStart - ideal ? low : high)
    }
    const indexed = { size, encoding, settings }
    const ends = [...cuts, seen]
    return [undefined, ...cuts].map((from, part) => makePart(this.#program, indexed, from, ends[part]))
  }

  /** The answer before the first checkpoint. */
  #nothing(): Tokens {
    return new TokenList(this.#program, new Source('', false, 0), new Spans(), this.mode, this.#settings.stack, 0)
  }

  #count(passes: (point: Checkpoint) => boolean): number {
    const { points } = this.#findings
    return countWhere(points.length - 1, (index) => passes(points[index]))
  }

  /** The last checkpoint that passes and has another after it. Undefined is the start of the file. */
  #before(passes: (point: Checkpoint) => boolean): Checkpoint | undefined {
    return this.#findings.points[this.#count(passes) - 1]
  }

  #cut(passage: Passage, first: number, last: number, end: number, settings?: Settings): Tokens {
    const near = this.#before(({ spanStart }) => spanStart < Math.min(end, passage.end))
    return passage.cut(first, last, end, near, settings)
  }

  #passageAt(from: number, to: number): Promise<Passage> {
    return this.#passage(
      this.#before(({ spanStart }) => spanStart < from + Number(from < to)),
      ({ spanStart }) => spanStart < to,
    )
  }

  /** The passage from a checkpoint to the first that fails a test. */
  async #passage(from: Checkpoint | undefined, isInside: (point: Checkpoint) => boolean): Promise<Passage> {
    const file = this.#file
    const { points, size, encoding, isDone } = this.#findings
    const to = points[this.#count(isInside)]
    const isLast = isDone && to === this.#last
    if (to.seen - historyStart(from) > MAX_INPUT) {
      throw new RangeError('The text of a result must be under the limit of 2 GiB. Ask for fewer tokens at a time.')
    }
    const work = (input: FileInput): Promise<Passage> => {
      const kept = this.#cached.flatMap((each) => each.deref() ?? [])
      let cached = kept.find((each) => each.from === from && each.to === to)
      if (!cached) {
        const read = readUnits(input, from, historyStart(from), to.seen)
        cached = {
          from,
          to,
          passage: read.then((units) => new Passage(this.#settings, encoding, units, from, to, isLast)),
        }
      }
      this.#cached = [...new Set([cached, ...kept])].slice(0, 2).map((each) => new WeakRef(each))
      return cached.passage
    }
    const passage = await readFile(file, {}, work, { from: from?.byte ?? 0, to: to.bytesSeen, size, encoding }).catch(
      (error) => {
        this.#cached = []
        throw error
      },
    )
    if (passage.isAsIndexed) return passage
    this.#cached = []
    throw changed(file)
  }
}
