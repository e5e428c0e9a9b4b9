import { isIP } from 'node:net'
import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { forTexts, show, specOf } from './support.js'

const lexer = compile(specOf('access-log'))

test('splits a line into its fields', () => {
  const text =
    '192.0.2.7 - ann [05/Mar/2025:09:41:07 -0700] "GET /a?b=1 HTTP/1.1" 200 512 "-" "x \\"y\\""\n2001:db8::1 "\\x16"'
  expect(show(lexer.tokenize(text))).toEqual([
    'address 192.0.2.7',
    'missing -',
    'word ann',
    'time [05/Mar/2025:09:41:07 -0700]',
    'request "GET /a?b=1 HTTP/1.1"',
    'number 200',
    'number 512',
    'string "-"',
    'string "x \\"y\\""',
    'newline \n',
    'address 2001:db8::1',
    'string "\\x16"',
  ])
})

test.each([
  ...[
    '0.0.0.0',
    '255.249.199.10',
    '::',
    '::1',
    '1::',
    'fe80::1%eth0',
    'fe80::%en0.100',
    'FE80::1%br-3f_a',
    'fe80::1%12',
  ],
  ...['1:2:3:4:5:6:7:8', '1:2:3:4:5:6:7:8%lo', '1:2:3:4:5:6:7::', '::2:3:4:5:6:7:8'],
  ...['::ffff:192.0.2.255', '1:2:3:4:5:6:192.0.2.1', '64:ff9b::192.0.2.1%lo'],
])('%s is an address', (text) => {
  expect(show(lexer.tokenize(`${text} -`))).toEqual([`address ${text}`, 'missing -'])
})

test.each(['256.0.0.1', '1.2.3.4.5', '1.2.3.4%eth0', '12:30:45', '00:1b:63:84:45:e6', '1::2::3', ':::', 'fe80::1%'])(
  '%s is a word',
  (text) => expect(show(lexer.tokenize(text))).toEqual([`word ${text}`]),
)

test("takes for an address what Node's isIP does", () => {
  let addresses = 0
  forTexts(['1', 'aB', '12345', ':', '::', 'f:', 'a:b:c:', '25.249.255.7', '.', '%lo'], 6, 10_000, (text) => {
    // The spec does not count the groups around `::`, and takes any name for a zone.
    if ((text.includes('::') && text.split(/[:.]/).length > 7) || /%.*%/.test(text)) return
    if (isIP(text)) addresses++
    expect(show(lexer.tokenize(text))[0] === `address ${text}`).toBe(isIP(text) > 0)
  })
  expect(addresses).toBeGreaterThan(100)
})

test.each([
  ['request', '"GET /caf\\xc3\\xa9 HTTP/1.1"'],
  ['request', '"GET /?q=\\"a\\"&b=\\x22 HTTP/2.0"'],
  ['request', '"GET /a\\\\ HTTP/3"'],
  ['request', '"M-SEARCH * HTTP/1.1"'],
  ['request', '"SSTP_DUPLEX_POST /café HTTP/1.1"'],
  ['string', '"GET /a b HTTP/1.1"'],
  ['string', '"GET / HTTP/1.1\\" more"'],
  ['string', '"\\x16\\x03\\x01"'],
])('finds the %s %s', (type, text) => {
  expect(show(lexer.tokenize(`${text} 200`))).toEqual([`${type} ${text}`, 'number 200'])
})

test.each(['o\\"neil', '\\"', '\\"a\\"', '1\\"', 'a\\\\', 'a\\', 'DOMAIN\\\\o\\"b', 'o\\x22neil'])(
  'the user %s is a word',
  (user) => {
    const tokens = lexer.tokenize(`192.0.2.1 - ${user} [03/Mar/2021:10:00:00 +0100] "GET /p HTTP/1.1" 401 620`)
    expect([tokens.text(2), Array.from(tokens, ({ type }) => type).join(' ')]).toEqual([
      user,
      'address missing word time request number number',
    ])
  },
)
