// The least versions that docs/browser.md promises, against MDN's data on what the browser build uses: the built-ins that
// the type checker finds in its source, its syntax, and the core's instructions.

import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import binaryen from 'assemblyscript/binaryen'
import { transform } from 'esbuild'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { namesIn } from './support/server.js'

const { api, javascript, webassembly } = createRequire(import.meta.url)('@mdn/browser-compat-data')

const LEAST = { chrome: 100, firefox: 104, safari: 16.4 }

/** Used only where they exist. */
const OPTIONAL = ['ArrayBuffer.resizable', 'ReadableStreamBYOBReader.read', 'ReadableStreamBYOBReader.cancel']

/** Only a gzip file needs these, and the docs name a later Firefox for it. */
const GZIP = {
  names: ['DecompressionStream', 'DecompressionStream.writable', 'DecompressionStream.readable'],
  firefox: 113,
}

/** The core may use these features, by their names in Binaryen and in MDN's data. */
const INSTRUCTIONS = {
  SIMD128: 'fixed-width-SIMD',
  BulkMemory: 'bulk-memory-operations',
  BulkMemoryOpt: 'bulk-memory-operations',
  SignExt: 'sign-extension-operations',
  NontrappingFPToInt: 'non-trapping-float-to-int-conversions',
}

function since({ __compat }, browser: string): number {
  const { version_added } = [__compat.support[browser]]
    .flat()
    .findLast((entry) => !entry.flags && !entry.prefix && !entry.alternative_name)
  return Number.parseFloat(`${version_added}`.replace('≤', '')) || Infinity
}

/** MDN's entries for the built-ins that the source names. */
function builtIns() {
  const names = readdirSync('src', { recursive: true, encoding: 'utf8' })
  const paths = names
    .filter((name) => /(?<!\.node)\.ts$/.test(name) && !name.startsWith('cli'))
    .map((name) => `src/${name}`)
  const program = ts.createProgram(paths, { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.NodeNext, types: [] })
  const checker = program.getTypeChecker()
  const found = new Map()
  const note = (symbol: ts.Symbol | undefined) => {
    for (const declaration of symbol?.declarations ?? []) {
      if (!program.isSourceFileDefaultLibrary(declaration.getSourceFile())) continue
      const { name } = symbol as ts.Symbol
      const holder = ts.isTypeLiteralNode(declaration.parent) ? declaration.parent.parent : declaration.parent
      const owner = (holder as ts.InterfaceDeclaration).name?.text
        .replace(/^Readonly|Constructor$/g, '')
        .replace(/^(Ui|I)nt\d+Array|^Float\d+Array/, 'TypedArray')
        .replace('IteratorObject', 'Iterator')
      const members = owner ? (javascript.builtins[owner] ?? api[owner]) : { ...api, ...javascript.builtins }
      const entry = [name, `${name}_static`].map((key) => members?.[key]).find((member) => member?.__compat)
      if (entry) found.set(owner ? `${owner}.${name}` : name, entry)
    }
  }
  const visit = (node: ts.Node) => {
    if (ts.isTypeNode(node)) return
    if (ts.isIdentifier(node)) note(checker.getSymbolAtLocation(node))
    ts.forEachChild(node, visit)
  }
  for (const path of paths) visit(program.getSourceFile(path) as ts.SourceFile)
  return found
}

test('the built-ins and the instructions need exactly these versions', () => {
  const features = builtIns()
  expect([...features.keys()]).toEqual(
    expect.arrayContaining(['Array.at', 'TypedArray.subarray', 'TextDecoder', 'Math.min']),
  )
  for (const name of GZIP.names) {
    expect(since(features.get(name), 'firefox')).toBe(GZIP.firefox)
    for (const browser of ['chrome', 'safari'])
      expect(since(features.get(name), browser)).toBeLessThanOrEqual(LEAST[browser])
  }
  expect(readFileSync('docs/browser.md', 'utf8')).toContain(`A gzip file needs Firefox ${GZIP.firefox}`)
  for (const name of [...OPTIONAL, ...GZIP.names]) features.delete(name)
  for (const name of Object.values(INSTRUCTIONS)) features.set(name, webassembly[name])
  features.set('\\p', javascript.regular_expressions.unicode_character_class_escape)
  for (const [browser, least] of Object.entries(LEAST)) {
    const needs = Array.from(features, ([name, entry]) => ({ name, version: since(entry, browser) }))
    expect
      .soft(
        needs.filter(({ version }) => version > least),
        browser,
      )
      .toEqual([])
    expect
      .soft(
        needs.map(({ version }) => version),
        browser,
      )
      .toContain(least)
  }
})

test('the core has no other instructions', () => {
  const core = binaryen.readBinary(readFileSync('dist/core.wasm'))
  core.setFeatures(Object.keys(INSTRUCTIONS).reduce((all, name) => all | binaryen.Features[name], 0))
  expect(core.validate()).toBeTruthy()
})

test('no syntax needs lowering for these versions', async () => {
  const target = Object.entries(LEAST).map((pair) => pair.join(''))
  // esbuild counts these as missing wherever Unicode is not the latest. They are checked against MDN's data above.
  const supported = { 'regexp-unicode-property-escapes': true }
  for (const name of namesIn('dist/web')) {
    const text = readFileSync(`dist/web/${name}`, 'utf8')
    const [lowered, kept] = await Promise.all([transform(text, { target, supported }), transform(text)])
    expect(lowered.code === kept.code, name).toBe(true)
  }
})

test.each(['docs/browser.md', 'src/runtime/core/core.ts'])('%s names these versions', (path) => {
  const { chrome, firefox, safari } = LEAST
  expect(readFileSync(path, 'utf8')).toMatch(new RegExp(`Chrome ${chrome}, Firefox ${firefox}(,| or) Safari ${safari}`))
})
