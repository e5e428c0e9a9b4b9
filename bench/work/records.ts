// The files of the section `records`. Those that are held out were not looked at while the readers were tuned.

import type { SumByKey } from '../jobs/records.js'
import { read, repeatTo } from './files.js'
import { accessLog, Random } from './generate.js'

export interface RecordFile extends SumByKey {
  name: string
  isHeldOut?: true
  /** Whole lines. */
  text(): string
}

/** At least `size` bytes. */
export function repeatedRows({ text }: RecordFile, size: number, hasHeader: boolean): Uint8Array {
  const once = Buffer.from(text())
  const body = hasHeader ? once.indexOf('\n') + 1 : 0
  return Buffer.concat([once.subarray(0, body), repeatTo(size, once.subarray(body))])
}

const GENERATED_ROWS = 40_000
const LOG_BYTES = 8e6

const vega = (name: string): string => read('vega-datasets/data', name)
const table = (text: string): string => `${text.trimEnd().replaceAll('\r', '')}\n`
const jsonLines = (rows: unknown[]): string => rows.map((row) => `${JSON.stringify(row)}\n`).join('')

function generated<T>(seed: number, row: (random: Random, index: number) => T): T[] {
  const random = new Random(seed)
  return Array.from({ length: GENERATED_ROWS }, (_, index) => row(random, index))
}

/** With separators, quotes and line ends in its quoted cells. */
function orders(): string {
  const rows = generated(9, (random, index) => {
    const words = random.words(4, ' ')
    const note = random.pick(['', words, `"${words} ""${random.word()}"""`, `"${words}\n${random.word()}"`])
    const region = random.pick(['EMEA', '"EMEA"', 'APAC', '"North America"'])
    const customer = `"${random.word()}, ${random.word()}"`
    return `${[index, `2024-05-${10 + random.below(19)}`, customer, region, note, random.below(1e5) / 100]}\n`
  })
  return `id,date,customer,region,note,amount\n${rows.join('')}`
}

function events(): unknown[] {
  return generated(10, (random, index) => ({
    time: new Date(1.7e12 + 977 * index).toISOString(),
    level: random.pick(['info', 'warn', 'error']),
    service: random.pick(['api', 'auth', 'billing', 'search']),
    msg: random.words(12, ' '),
    req: { method: random.pick(['GET', 'POST']), path: `/${random.words(4, '/')}`, ms: random.below(1e5) / 100 },
    tags: Array.from({ length: random.below(3) }, () => random.word()),
  }))
}

/** As a load balancer writes them, with `name=value` fields. */
function routerLog(): string {
  return generated(11, (random, index) => {
    const time = new Date(1.7e12 + 977 * index).toISOString()
    const request = `method=${random.pick(['GET', 'POST'])} path="/${random.words(3, '/')}" host=${random.word()}.example`
    const answer = `service=${random.below(900)}ms status=${random.pick([200, 200, 302, 503])} bytes=${random.below(1e5)}`
    return `${time} router: at=info ${request} dyno=web.${random.below(12)} ${answer}\n`
  }).join('')
}

export const LOGS: (RecordFile & { pattern: RegExp })[] = [
  {
    name: 'access log, every field',
    text: () => accessLog(LOG_BYTES),
    pattern:
      /^(?<ip>\S+) \S+ (?<user>\S+) \[(?<time>[^\]]+)\] "(?<method>\S+) (?<path>\S+) [^"]*" (?<status>\d{3}) (?<bytes>\d+|-) "(?<referrer>[^"]*)" "(?<agent>[^"]*)"$/,
    key: 'status',
    value: 'bytes',
  },
  {
    name: 'access log, with `.*`',
    text: () => accessLog(LOG_BYTES),
    pattern: /^(?<ip>\S+) .*" (?<status>\d{3}) (?<bytes>\d+) /,
    key: 'status',
    value: 'bytes',
  },
  {
    name: 'common log format',
    isHeldOut: true,
    text: () => accessLog(LOG_BYTES).replace(/ "[^"]*" "[^"]*"$/gm, ''),
    pattern:
      /^(?<ip>[\da-f.:]+) - \S+ \[(?<day>[^:]+):.*?\] "(?<method>[A-Z]+) (?<path>.*?) HTTP\/[\d.]+" (?<status>\d+) (?<bytes>\d+)$/,
    key: 'day',
    value: 'bytes',
  },
  {
    name: 'router log, not anchored',
    isHeldOut: true,
    text: routerLog,
    pattern: /dyno=(?<dyno>\S+) service=(?<ms>\d+)ms status=(?<status>\d+)/,
    key: 'dyno',
    value: 'ms',
  },
]

export const TABLES: RecordFile[] = [
  { name: 'orders', text: orders, key: 'region', value: 'amount' },
  { name: 'airports.csv', text: () => table(vega('airports.csv')), key: 'state', value: 'latitude' },
  { name: 'zipcodes.csv', isHeldOut: true, text: () => table(vega('zipcodes.csv')), key: 'county', value: 'latitude' },
  {
    name: 'countries.csv',
    isHeldOut: true,
    text: () => table(read('world-countries/dist', 'countries.csv')),
    key: 'subregion',
    value: 'area',
  },
]

export const JSON_LINES: RecordFile[] = [
  { name: 'events', text: () => jsonLines(events()), key: 'service', value: 'req.ms' },
  {
    name: 'earthquakes.json',
    text: () => jsonLines(JSON.parse(vega('earthquakes.json')).features),
    key: 'type',
    value: 'properties.mag',
  },
  {
    name: 'countries.json',
    isHeldOut: true,
    text: () => jsonLines(JSON.parse(read('world-countries/dist', 'countries.json'))),
    key: 'name.common',
    value: 'area',
  },
  {
    name: 'flights-20k.json',
    isHeldOut: true,
    text: () => jsonLines(JSON.parse(vega('flights-20k.json'))),
    key: 'origin',
    value: 'delay',
  },
]
