// Lexing by long lists of words, against one sticky RegExp of the same words.

import { compile, type Spec } from 'spanlex'
import { type Context, rowsFor, type Section, sizeFor } from '../context.js'
import type { Cells } from '../report.js'
import { Random } from '../work/generate.js'
import { chinese, englishWords, glosses } from '../work/searches.js'
import { againstRegExp, regExpContender } from './search.js'

/** The RegExp is too slow for more. */
const LENGTH = 200_000

interface WordList {
  name: string
  count: number
  /** The words, and a text to lex by them. */
  make(count: number, random: Random): [words: string[], text: string]
  /** Whether words stand apart, beside a rule for other words. */
  hasSpaces: boolean
  /** The characters that are lexed, where V8 takes most of a millisecond for each token. */
  length?: number
}

function distinct(count: number, word: () => string, first: string[] = []): string[] {
  const words = new Set(first.slice(0, count))
  while (words.size < count) words.add(word())
  return [...words]
}

/** Half of the text's words are listed, and each of those as often as any other, which is the worst for the processor's cache. */
function randomList(count: number, random: Random): [string[], string] {
  const words = distinct(count, () => random.word(4, 12))
  const pick = (): string => (random.below(2) ? random.pick(words) : random.word(4, 12))
  return [words, Array.from({ length: LENGTH / 4 }, pick).join(' ')]
}

function englishList(count: number): [string[], string] {
  const all = englishWords()
  return [all.filter((_, index) => (index * count) % all.length < count), glosses()]
}

/** Runs of two to four characters from the text, and then random ones. */
function chineseList(count: number, random: Random): [string[], string] {
  const text = chinese()
  const seen = [2, 3, 4].flatMap((length) => text.match(new RegExp(`[\\u4e00-\\u9fff]{${length}}`, 'g')) ?? [])
  const word = (): string => String.fromCharCode(...[0, 1, 2].map(() => 0x4e00 + random.below(6000)))
  return [
    distinct(
      count,
      word,
      [...new Set(seen)].filter(() => random.below(2)),
    ),
    text,
  ]
}

const LISTS: WordList[] = [
  { name: '60,000 English words', count: 60_000, make: englishList, hasSpaces: true },
  { name: '10,000 random words', count: 10_000, make: randomList, hasSpaces: true },
  { name: '60,000 random words', count: 60_000, make: randomList, hasSpaces: true },
  { name: '1,500 Chinese words', count: 1500, make: chineseList, hasSpaces: false },
  { name: '10,000 Chinese words', count: 10_000, make: chineseList, hasSpaces: false, length: 2000 },
]

async function measure(context: Context, { count, make, hasSpaces, length = LENGTH }: WordList): Promise<Cells> {
  const [words, whole] = make(context.check ? Math.min(count, 10_000) : count, new Random(1))
  const text = whole.slice(0, sizeFor(context, length))
  const others = hasSpaces ? ['\\w+', '\\W+'] : ['[^]']
  const spec: Spec = {
    rules: [{ type: 'listed', match: words }, ...others.map((regex) => ({ type: regex, match: { regex } }))],
  }
  const start = performance.now()
  const lexer = compile(spec)
  const { tableBytes } = lexer.stats
  const compiling = performance.now() - start
  // V8 joins the common starts of alternatives that are sorted. A word comes before those that it starts with.
  const listed = `(?:${words.toSorted().reverse().join('|')})${hasSpaces ? '\\b' : ''}`
  return {
    ...(await againstRegExp(context, lexer, text, {}, regExpContender([listed, ...others], 'y', text))),
    compile: { value: compiling, unit: 'ms' },
    text: { value: Buffer.byteLength(words.join('')) / 1000, unit: 'KB' },
    table: { value: tableBytes / 1000, unit: 'KB' },
    saved: { value: lexer.serialize().length / 1000, unit: 'KB' },
  }
}

export const run: Section = async (context) => [
  {
    id: 'words',
    title: 'Lexing by a long list of words, against one sticky RegExp',
    rows: await rowsFor(context, LISTS, (list) => measure(context, list)),
  },
]
