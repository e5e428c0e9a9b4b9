import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { indexFile } from '../../src/file/index.js'
import { compile } from '../../src/index.js'
import { seeded } from '../support/random-input.js'
import { chunked, rejection, scanned, scratch } from './support.js'

const { write } = scratch()
const lexer = compile({ rules: { bad: '\ufffd', word: /[^\s\ufffd]+/u, space: { match: /\s+/, skip: true } } })
const hex = (text) => Buffer.from(text, 'hex')
const utf16 = (text) => Buffer.from(text, 'utf16le')
const read = (bytes, options) => scanned(lexer, new Blob([bytes]), options)

describe('the choice of encoding', () => {
  test.each([
    ['UTF-8', Buffer.from('é ab'), undefined, 'utf-8', [0, 3]],
    ["Node's spelling", Buffer.from('é ab'), 'utf8', 'utf-8', [0, 3]],
    ['a mark of UTF-8', Buffer.from('\ufeffé ab'), undefined, 'utf-8', [3, 6]],
    ['a mark of UTF-16LE', utf16('\ufeffé ab'), undefined, 'utf-16le', [1, 3]],
    ['a mark of UTF-16BE', utf16('\ufeffé ab').swap16(), undefined, 'utf-16be', [1, 3]],
    ['a mark against the option', utf16('\ufeffé ab'), 'shift_jis', 'utf-16le', [1, 3]],
    ['UTF-16 by name', utf16('é ab'), 'utf16le', 'utf-16le', [0, 2]],
    ["UTF-16 by Node's other name", utf16('é ab'), 'ucs2', 'utf-16le', [0, 2]],
    ['UTF-16 by its look', utf16('é ab').swap16(), undefined, 'utf-16be', [0, 2]],
    ['Latin-1', Buffer.from('é ab', 'latin1'), 'latin1', 'latin1', [0, 2]],
    ['another label', Buffer.from('é ab', 'latin1'), 'CP1252', 'windows-1252', [0, 2]],
  ])('%s', async (name, bytes, encoding, chosen, starts) => {
    for (const file of [write(bytes), new Blob([bytes]), chunked(bytes, [1, 2, 3])]) {
      const told = []
      const result = await scanned(lexer, file, { encoding, onEncoding: (...choice) => told.push(choice) })
      expect(result).toMatchObject({ encoding: chosen, malformed: undefined })
      expect(result.tokens).toMatchObject([
        { text: 'é', start: starts[0], col: 1 },
        { text: 'ab', start: starts[1], col: 3 },
      ])
      expect(told).toEqual([[chosen, name.endsWith('look')]])
    }
  })

  test('windows-1252 is not Latin-1, and latin1 takes no mark', async () => {
    expect((await read(hex('8a'), { encoding: 'windows-1252' })).tokens[0].text).toBe('Š')
    expect((await read(hex('fffe8a'), { encoding: 'latin1' })).tokens[0].text).toBe('ÿþ\x8a')
  })

  test('UTF-32 and an unknown label are refused', async () => {
    const error = await rejection(scanned(lexer, write(hex('fffe000061000000'), 'wide.txt')))
    expect(error).toMatchObject({ code: 'utf-32', message: expect.stringMatching(/wide\.txt.*UTF-32/) })
    expect(await rejection(read('a', { encoding: 'utf-9' }))).toBeInstanceOf(RangeError)
  })
})

describe('malformed bytes', () => {
  test('are reported once, before the tokens and the error that follow', async () => {
    const events = []
    const letters = compile({ rules: { word: /[a-z\s]+/ } })
    const onMalformed = (place) => events.push(place)
    const error = await rejection(
      scanned(letters, write(Buffer.from('a\r\nb caf\xe9 \xe9', 'latin1')), { onMalformed }),
    )
    expect(events).toEqual([{ offset: 8, line: 2, col: 6, byte: 0xe9, encoding: 'utf-8' }])
    expect(error).toMatchObject({ code: 'unmatched', offset: 8 })
  })

  test('may be told to code that lexes', async () => {
    const onMalformed = () => lexer.tokenize('x y z')
    const { tokens } = await read(Buffer.from('ab \xe9 cd', 'latin1'), { onMalformed })
    expect(tokens.map(({ text }) => text)).toEqual(['ab', '\ufffd', 'cd'])
  })

  test.each([
    ['until', { match: '<', until: '>' }],
    ['extend', { match: '<', extend: (rest) => rest.indexOf('>') + 1 || undefined }],
    ['a host pattern', /(<)[^>]*>\1?/],
  ])('are found in a long token of %s, which the core does not walk', async (_, long) => {
    const lexer = compile({ rules: { long, space: ' ' } })
    for (const at of [10, 68_000, 150_000, 299_000]) {
      const bytes = Buffer.from(`<${'a'.repeat(300_000)}> `).fill(0xff, at, at + 1)
      expect((await scanned(lexer, write(bytes))).malformed).toEqual({ line: 1, col: at + 1 })
    }
  })

  test('far into a file', async () => {
    const text = `\ufeff${'日本\r\n'.repeat(200_000)}${'𐌀 '.repeat(70_000)}`
    const { malformed } = await scanned(lexer, write(Buffer.concat([Buffer.from(text), hex('e6')])), { only: [] })
    expect(malformed).toEqual({ line: 200_001, col: 210_001 })
  })

  test.each([
    ['utf-8', Buffer.from('a \ufffd')],
    ['utf-16le', utf16('a \ufffd')],
    ['utf-16be', utf16('a \ufffd').swap16()],
    ['gb18030', hex('61208431a437')],
  ])('a U+FFFD that is written in %s is not one', async (encoding, bytes) => {
    expect(await read(bytes, { encoding })).toMatchObject({ malformed: undefined, tokens: [{}, { type: 'bad' }] })
  })

  const good = fc.constantFrom('a', '\n', '\r', 'é', '日', '😀')
  const broken = fc.constantFrom('80', 'c3', 'e697', 'f09f98', 'eda080', 'c0af').map(hex)
  const pieces = (whole, bad) => fc.array(fc.oneof({ arbitrary: whole, weight: 8 }, bad))
  test.each([
    ['utf-8', pieces(good.map(Buffer.from), broken).map((all) => Buffer.concat([hex('efbbbf'), ...all]))],
    [
      'gb18030',
      pieces(fc.constantFrom('61', '0a', 'd6d0', '8431a437', '9439fc36'), fc.constantFrom('ff61', '8420')).map((all) =>
        hex(all.join('')),
      ),
    ],
    [
      'utf-16le',
      pieces(fc.oneof(good, fc.constant('\ufffd')), fc.constant('\ud800')).map((all) => utf16(`\ufeff${all.join('')}`)),
    ],
  ])('are found in %s however it is cut', async (encoding, files) => {
    const property = fc.asyncProperty(files, fc.nat(), async (bytes, seed) => {
      const random = seeded(seed)
      const cuts = [...bytes.keys()].filter(() => random(2))
      // Only a file that is longer than this is not gathered first.
      const lead = encoding === 'utf-16le' ? utf16(' '.repeat(8001)) : Buffer.alloc(16_002, ' ')
      const file = Buffer.concat([lead, bytes])
      const expected = [...lexer.tokenize(new TextDecoder(encoding).decode(file))]
      const { tokens, malformed } = await scanned(
        lexer,
        chunked(
          file,
          cuts.map((cut) => lead.length + cut),
        ),
        { encoding },
      )
      // Where U+FFFD itself is written, another character stands in for it.
      const [written, other] = { gb18030: ['8431a437', 'd6d0'], 'utf-16le': ['fdff', '6100'] }[encoding] ?? ['', '']
      const plain = hex(file.toString('hex').replaceAll(written, other))
      const bad = [...lexer.tokenize(new TextDecoder(encoding).decode(plain))].find(({ type }) => type === 'bad')
      expect(tokens.map(({ text }) => text)).toEqual(expected.map(({ text }) => text))
      expect(malformed).toEqual(bad && { line: bad.line, col: bad.col })
    })
    await fc.assert(property, { seed: 1, numRuns: 150 })
  })
})

/** Good characters of each encoding. Some end in a byte that looks like ASCII, or like the start of another. */
const CHARACTERS = {
  'utf-16le': ['e565', '3dd800de', '6100', '0a0a'],
  'utf-16be': ['65e5', 'd83dde00', '0061', '0a0a'],
  'windows-1252': ['8a', 'e9', '61'],
  'koi8-r': ['c1', 'd2', '61'],
  shift_jis: ['93fa', '955c', '8181', 'b1', '61'],
  'euc-jp': ['c6fc', '8eb1', '8fb0a1', '61'],
  'euc-kr': ['b0a1', 'c7d1', '61'],
  big5: ['a440', 'b35c', 'a4a4', '61'],
  gbk: ['d6d0', '8140', '61'],
  gb18030: ['d6d0', '81308130', '9439fc36', '8431a437', '61'],
  'iso-2022-jp': ['1b2442467c4b5c1b284261', `1b2442${'467c'.repeat(150)}1b284261`, '1b284a5c', '61'],
}

describe.each(Object.entries(CHARACTERS))('an index of %s', (encoding, characters) => {
  const wide = { 'utf-16le': utf16, 'utf-16be': (text) => utf16(text).swap16() }[encoding] ?? Buffer.from
  const lexer = compile({ rules: { some: /[^\n]{1,5}/u, newline: '\n' } })

  test.each([
    ['short lines', 10, false],
    ['long lines', 1500, false],
    ['malformed bytes', 100, true],
  ])('gives the parts and lines of one scan, with %s', async (_, lineLength, isBroken) => {
    const random = seeded(lineLength)
    const piece = () => {
      const character = hex(characters[random(characters.length)])
      if (isBroken && !random(20)) return random(2) ? character.subarray(0, -1) : Uint8Array.of(random(256))
      return random(lineLength) ? character : wide('\n')
    }
    const bytes = Buffer.concat([wide('a'), ...Array.from({ length: encoding === 'iso-2022-jp' ? 300 : 5000 }, piece)])
    const decoder = new TextDecoder(encoding)
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode()
    const expected = [...lexer.tokenize(text)]
    const file = new Blob([bytes])
    const index = await indexFile(lexer, file, { encoding })
    if (!isBroken) expect(index.malformed).toBeUndefined()

    const parts = index.split(30)
    expect(parts.length).toBeGreaterThan(20)
    const results = []
    for (const part of parts) results.push(await scanned(lexer, file, { part }))
    expect(JSON.stringify(results.flatMap(({ tokens }) => tokens))).toBe(JSON.stringify(expected))
    expect(results.find(({ malformed }) => malformed)?.malformed).toEqual(index.malformed)

    for (let round = 0; round < 10; round++) {
      const line = 1 + random(index.lines)
      expect([...(await index.tokens(line, line))]).toEqual(expected.filter((token) => token.line === line))
      const from = random(text.length)
      expect(await index.text(from, from + 100)).toBe(text.slice(from, from + 100))
    }
  })
})

describe('UTF-16 with no mark', () => {
  /** It waits longer at the cut than a scan waits for a pipe. */
  async function* pausing(bytes, cut) {
    yield bytes.subarray(0, cut)
    await new Promise((resolve) => setTimeout(resolve, 40))
    yield bytes.subarray(cut)
  }

  test.each([
    'Фамилия,Имя,Город',
    'Съешьещёэтихмягкихбулок',
    'Όνομα;Πόλη\r\nΝίκος;Αθήνα',
    'שם,עיר\nדנה,חיפה',
    'الاسم,المدينة',
    'नाम,शहर\nराम,दिल्ली',
    'ਨਾਮ,ਸ਼ਹਿਰ',
    'ชื่อนามสกุลเมือง',
    'სახელი,ქალაქი',
    '姓名,年龄,城市\n张三,28,北京',
    '上海是中国最大的城市，也是重要的港口。',
    'あいうえおかきくけこ、さしすせそ。',
    '名前と住所を入力してください。',
    '이름,도시\n김철수,서울',
    'Tên,Thành phố 😀',
  ])('is recognised in %j, however it comes', async (text) => {
    const checks = [utf16(text), utf16(text).swap16()].flatMap((bytes, order) =>
      [new Blob([bytes]), ...[1, 2, 3, 4, 7].map((cut) => pausing(bytes, cut))].map(async (file) => {
        const { encoding, tokens } = await scanned(lexer, file)
        expect([encoding, tokens[0].text]).toEqual([order ? 'utf-16be' : 'utf-16le', text.split(/\s/)[0]])
      }),
    )
    await Promise.all(checks)
  })

  test.each([
    ['digits and tabs', Buffer.from('1\t2\t3\t4\n5\t6\t7\t8\n')],
    ['names with NUL between', Buffer.from('src/index.ts\0src/file.ts\0README.md\0')],
    ['fields with control characters between', Buffer.from('john\x0125\x01london\nmary\x0131\x01köln\n')],
    ['a coloured log', Buffer.from('\x1b[31merror\x1b[0m')],
    ['Latin-1', Buffer.from('Größe,Straße,Köln', 'latin1')],
    ['windows-1251', hex('d4e0ece8ebe8ff2cc8ecff2cc3eef0eee4')],
    ['GBK', hex('d0d5c3fbb3c7cad0b1b1bea9')],
    ['EUC-KR', hex('c0ccb8a7b5b5bdc3bcadbfef')],
  ])('is not seen in %s', async (_, bytes) => expect((await read(bytes)).encoding).toBe('utf-8'))
})

describe('an XML declaration', () => {
  const xml = (label, form = 'latin1') => Buffer.from(`<?xml version="1.0" encoding='${label}'?> Köln`, form)
  const last = async (file, options) => (await scanned(lexer, file, options)).tokens.at(-1).text

  test('names the encoding, wherever a stream is cut', async () => {
    for (const file of [write(xml('ISO-8859-1')), chunked(xml('windows-1252'), [1, 6, 30])])
      expect(await last(file)).toBe('Köln')
  })

  test('gives way to a mark and to the option', async () => {
    const bytes = xml('ISO-8859-1', 'utf8')
    expect(await last(write(Buffer.concat([hex('efbbbf'), bytes])))).toBe('Köln')
    expect(await last(write(bytes), { encoding: 'utf-8' })).toBe('Köln')
  })

  test.each(['UTF-16', 'us-ascii', 'no-such'])('that says %s in plain bytes is read as UTF-8', async (label) => {
    expect(await last(write(xml(label, 'utf8')))).toBe('Köln')
  })
})

test('gbk has the characters of four bytes', async () => {
  expect(await read(hex('95328236'), { encoding: 'gbk' })).toMatchObject({
    encoding: 'gbk',
    malformed: undefined,
    tokens: [{ text: '\u{20000}' }],
  })
})
