import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { WORDS, workspace } from './run.js'

const { run, write } = workspace()
const words = write('words.json', WORDS)

test('it replaces in a file or in standard input, and copies the rest byte for byte', () => {
  const input = Buffer.from('ab \xe9 12=', 'latin1')
  const args = ['--with', 'word=<$&>', '-w', 'number=a=b']
  for (const { bytes, err, status } of [
    run(['replace', words, ...args], input),
    run(['replace', words, write('in.gz', gzipSync(input)), ...args]),
  ])
    expect([bytes.toString('latin1'), err, status]).toEqual(['<ab> \xe9 a=b=', '', 0])
})

test.each([
  [['-w', 'wrd=x'], 2, /Unknown type "wrd".*word/],
  [['-w', 'word'], 2, /TYPE=TEXT/],
  [['missing.txt', '-w', 'word=x'], 2, /missing\.txt.*cannot read/],
  [[write('cut.gz', gzipSync('abc').subarray(0, 15)), '-w', 'word=x'], 1, /^cut\.gz: .*it is a gzip file that is cut/],
])('%j is an error', (args, status, message) => {
  expect(run(['replace', words, ...args], '')).toMatchObject({ status, out: '', err: expect.stringMatching(message) })
})
