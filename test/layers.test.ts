// Imports run one way, and only the core's folder touches WebAssembly memory.

import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'

const LAYERS = ['contract', 'table', 'runtime/text', 'runtime/core', 'runtime/tokens', 'runtime/scan']
const source = new URL('../src/', import.meta.url)

const imports = readdirSync(source, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    ts
      .preProcessFile(readFileSync(new URL(file, source), 'utf8'))
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => ({ from: file, to: posix.join(file, '..', fileName) })),
  )

const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(`${layer}/`))

test.each(LAYERS)('%s imports only the layers before it', (layer) => {
  const own = imports.filter(({ from }) => from.startsWith(`${layer}/`))
  expect(own).not.toEqual([])
  expect(own.filter(({ from, to }) => layerOf(to) < 0 || layerOf(to) > layerOf(from))).toEqual([])
})

test('the text folder knows nothing of tables', () => {
  expect(imports.filter(({ from, to }) => from.startsWith('runtime/text/') && to.startsWith('table/'))).toEqual([])
})

test('nothing outside the runtime imports its core folder', () => {
  expect(imports.filter(({ from, to }) => to.startsWith('runtime/core/') && !from.startsWith('runtime/'))).toEqual([])
})

test('only the scanner has a session', () => {
  const users = imports.filter(({ to }) => to === 'runtime/core/session.js').map(({ from }) => from)
  expect(users.filter((file) => file.startsWith('runtime/scan/')).sort()).toEqual([
    'runtime/scan/hooks.ts',
    'runtime/scan/scanner.ts',
  ])
})

test('only the core folder holds the instance', () => {
  const users = imports.filter(({ to }) => to === 'runtime/core/core.js').map(({ from }) => from)
  expect(users.filter((file) => !file.startsWith('runtime/core/'))).toEqual(['runtime/index.ts'])
})

test('no regex literal of the library has a Unicode property, which would slow every start', () => {
  const files = readdirSync(source, { recursive: true }).filter((file) => /^(?!cli|graph).*\.ts$/.test(file))
  const literals = []
  const visit = (node) =>
    ts.isRegularExpressionLiteral(node) ? void literals.push(node.text) : node.forEachChild(visit)
  for (const file of files) {
    const text = readFileSync(new URL(file, source), 'utf8')
    if (/\\p\{/i.test(text)) visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest))
  }
  expect(literals).not.toEqual([])
  expect(literals.filter((literal) => /(?<!\\)\\p\{/i.test(literal))).toEqual([])
})
