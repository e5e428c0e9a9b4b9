// Typing in the middle of an open document. After each keystroke the tokens of a screen around the cursor are read.

import { compile, type Lexer, type Tokens } from 'spanlex'
import { openDocument } from 'spanlex/document'
import { Checksum } from '../checksum.js'
import { scanContender } from '../contenders.js'
import { rowsFor, type Section, sizeFor } from '../context.js'
import { type Contender, contender, race, sink, verify } from '../measure.js'
import { durations, ratio } from '../report.js'
import { type Edited, editedText } from '../work/edited.js'
import { example } from '../work/files.js'
import { KEYSTROKES, keystrokes } from '../work/typing.js'

const COPY_LENGTH = 1e6
const SCREEN_LENGTH = 4000
const OPTIONS = { unmatched: 'token' } as const

function screenAt(cursor: number): [from: number, to: number] {
  return [cursor - SCREEN_LENGTH / 2, cursor + SCREEN_LENGTH / 2]
}

async function typist(name: string, lexer: Lexer, { text, cursor }: Edited): Promise<Contender> {
  const document = openDocument(lexer, text)
  const [from, to] = screenAt(cursor)
  const changes = keystrokes(cursor)
  const type = (onScreen: (tokens: Tokens) => void): void => {
    for (const change of changes) {
      document.edit(change.from, change.to, change.insert)
      onScreen(document.tokens(from, to))
    }
  }
  const [edited, fresh] = [new Checksum(), new Checksum()]
  type((tokens) => edited.addAll(tokens))
  let changed = text
  for (const change of changes) {
    changed = changed.slice(0, change.from) + change.insert + changed.slice(change.to)
    lexer.scan(changed, (tokens) => fresh.addBetween(tokens, from, to), OPTIONS)
  }
  await verify([
    { name, checksum: () => edited.toString() },
    { name: 'a fresh scan', checksum: () => fresh.toString() },
  ])
  return contender(name, () =>
    type((tokens) => {
      sink.last = tokens
    }),
  )
}

export const run: Section = async (context) => {
  const lexer = compile(example('javascript'))
  const shapes = [{ name: 'many lines' }, { name: 'one line', oneLineBy: lexer }]
  const rows = await rowsFor(context, shapes, async ({ oneLineBy }) => {
    const [small, large] = [1, 10].map((copies) => editedText(sizeFor(context, COPY_LENGTH), copies, oneLineBy))
    const timings = await race(
      [
        await typist('keystroke in 1 MB', lexer, small),
        await typist('keystroke in 10 MB', lexer, large),
        contender('open', () => openDocument(lexer, large.text).tokens(...screenAt(large.cursor))),
        { ...scanContender('scan', lexer, large.text, OPTIONS), checksum: undefined },
      ],
      context,
    )
    const { open, scan, ...typing } = timings
    const keystroke = typing['keystroke in 10 MB'].median / KEYSTROKES
    return {
      ...durations(typing, 'µs', KEYSTROKES),
      ...durations({ 'opening 10 MB in the middle': open, 'scan of 10 MB': scan }),
      'keystroke against scan': { value: scan.median / keystroke, unit: 'x' },
      'time in 10 MB over 1 MB': ratio(timings, 'keystroke in 1 MB', 'keystroke in 10 MB'),
    }
  })
  return [{ id: 'document', title: 'A keystroke and the tokens of a screen', rows }]
}
