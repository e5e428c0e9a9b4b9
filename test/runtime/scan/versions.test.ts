// A program can have two versions of the package installed, and hand a lexer of one to an entry point of the other.

import { expect, test } from 'vitest'
import { openDocument } from '../../../src/document/index.js'
import { scanFile } from '../../../src/file/index.js'
import { compile } from '../../../src/index.js'
import { replace } from '../../../src/replace/index.js'
import { rejection } from '../../file/support.js'

const PROGRAM = Symbol.for('spanlex.program')
const spec = { rules: { word: /\w+/ } }

test.each([
  ['a later one', async () => (await import('spanlex')).compile(spec)],
  ['one that does not check', async () => ({ [PROGRAM]: () => ({ re() {} }) })],
])('a lexer of another version is refused as that: %s', async (_, make) => {
  const lexer = await make()
  expect((await rejection(scanFile(lexer, new Blob(['a']), () => {}))).message).toContain('another version')
  expect(() => openDocument(lexer, 'a')).toThrow('another version')
  expect(() => replace(lexer, 'a', {})).toThrow('another version')
})

test('a version that does not check is told by the lexer', () => {
  expect(() => compile(spec)[PROGRAM]()).toThrow('another version')
})
