// spanlex/file takes its types from the lexer.

import { indexFile, scanFile } from '../../../src/file/index.js'
import { compile, type Lexer } from '../../../src/index.js'

const lexer = compile({
  modes: {
    main: { number: { match: /\d+/, value: Number }, open: { match: '(', push: 'inner' } },
    inner: { word: /\w+/ },
  },
})
declare const name: string
declare const plain: Lexer

await scanFile(
  lexer,
  new URL('file:///data.txt'),
  async (tokens) => {
    for (const token of tokens) if (token.type === 'number') token.value.toFixed()
  },
  { only: ['number', '$error'], mode: 'inner', stack: ['main'], encoding: 'shift_jis' },
)
await scanFile(lexer, process.stdin, () => {}, { only: [name], mode: name })
await scanFile(plain, new Blob([]), () => {}, { only: ['any'] })
// @ts-expect-error
await scanFile(lexer, 'data.txt', () => {}, { only: ['nmber'] })
// @ts-expect-error
await scanFile(lexer, 'data.txt', () => {}, { mode: 'outer' })
// @ts-expect-error
await indexFile(lexer, 'data.txt', { only: ['nmber'] })

const index = await indexFile(lexer, 'data.txt', {
  only: ['number'],
  onBatch: (tokens, { lines }) => tokens.length + lines,
})
index.counts.word.toFixed()
// @ts-expect-error
index.counts.nmber
for (const token of await index.tokens(1, 2)) if (token.type === 'word') token.value.toUpperCase()
await scanFile(lexer, 'data.txt', () => {}, { part: index.split(2)[0] })
