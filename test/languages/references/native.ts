// The references that need a toolchain. Each is a small program that reads all of its files in one process.

import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { pathOf, REFUSED, spans } from '../../examples/support.js'
import { llvmFolder } from '../corpora.js'

const FOLDER = pathOf('build/references')
const sourceOf = (name: string) => pathOf(`test/languages/references/${name}`)

function run(command: string, args: string[], input = '') {
  mkdirSync(FOLDER, { recursive: true })
  // Without this, libclang starts a thread for each file.
  const env = { ...process.env, LIBCLANG_NOTHREADS: '1' }
  const limits = { maxBuffer: 1 << 29, timeout: 300_000 }
  return execFileSync(command, args, { cwd: FOLDER, env, input, encoding: 'latin1', stdio: 'pipe', ...limits })
}

/** A line for each file: `type start end,` for each token, or REFUSED. */
const linesOf = (command: string, args: string[], paths: string[]) =>
  run(command, args, `${paths.join('\n')}\n`).split('\n')

function clang(language: string, standard: string) {
  return (paths: string[]) => {
    const llvm = llvmFolder()
    const library = [`-L${llvm}/lib`, `-Wl,-rpath,${llvm}/lib`, '-lclang']
    run('gcc', [sourceOf('tokens.c'), `-I${llvm}/include`, ...library, '-o', 'clang-tokens'])
    return linesOf('./clang-tokens', ['-x', language, `-std=${standard}`, '-fno-trigraphs', '-nostdinc', '-w'], paths)
  }
}

function javac(paths: string[]) {
  const opened = ['file', 'parser', 'util'].map(
    (name) => `--add-exports=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`,
  )
  return linesOf('java', ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', ...opened, sourceOf('Tokens.java')], paths)
}

function procMacro2(paths: string[]) {
  mkdirSync(FOLDER, { recursive: true })
  writeFileSync(
    `${FOLDER}/Cargo.toml`,
    `package = { name = "tokens", version = "0.0.0", edition = "2021" }
    bin = [{ name = "tokens", path = ${JSON.stringify(sourceOf('tokens.rs'))} }]
    dependencies = { proc-macro2 = { version = "1", features = ["span-locations"] } }
    profile.dev = { opt-level = 1, debug = false }`,
  )
  const debian = ['source.crates-io.replace-with="debian"', 'source.debian.directory="/usr/share/cargo/registry"']
  run('cargo', ['build', '--offline', '--target-dir=target', ...debian.flatMap((setting) => ['--config', setting])])
  return linesOf('target/debug/tokens', [], paths)
}

/** The references do not tell literals apart. The first character or quote does. */
const literalType = (text: string) => (/^[\d.]/.test(text) ? 'number' : /^\w*'/.test(text) ? 'character' : 'string')

/** Older clangs lack the keywords of C23, and each has some of its own. */
const C23 = /^(?:alignas|alignof|asm|bool|constexpr|false|nullptr|static_assert|thread_local|true|typeof(?:_unqual)?)$/
const SPLICES = /^(?:\\[ \t]*\r?\n)+/

/** Clang's tokens under the specs' names. One that follows a splice starts at the backslash, and ours after it. */
function fromClang(isC: boolean) {
  return (tokens, source: string) => {
    let [last, isFirst, isDirective] = [0, true, false]
    return tokens.map(([kind, from, end]) => {
      const start = from + (SPLICES.exec(source.slice(from, end))?.[0].length ?? 0)
      const text = source.slice(start, end).replace(/\\[ \t]*\r?\n/g, '')
      if (/(?<!\\[ \t]*\r?)\n/.test(source.slice(last, start))) [isFirst, isDirective] = [true, false]
      last = end
      if (kind === 'comment') return [kind, start, end]
      let type = kind
      if (kind === 'literal') type = literalType(text)
      else if (kind === 'punctuator') type = /^[!#%&(-/:-?[\]^{-~]+$/.test(text) ? kind : 'stray'
      else if (isDirective) type = 'directive'
      else if (isC && C23.test(text)) type = 'keyword'
      else if (text[0] === '_' || text === 'import' || text === 'module') type = 'name'
      ;[isFirst, isDirective] = [false, isFirst && (text === '#' || text === '%:')]
      return [type, start, end]
    })
  }
}

const asItIs = (tokens) => tokens

/** Clang gives no token for an unclosed comment, and has keywords of its own among the names that start with `_`. */
function forClang(tokens, source: string) {
  const unclosed = tokens.findIndex(([type, start]) => type === '$error' && source.startsWith('/*', start))
  return tokens
    .slice(0, unclosed < 0 ? undefined : unclosed)
    .map(([type, start, end]) => [type === 'keyword' && source[start] === '_' ? 'name' : type, start, end])
}

/** `theirs` and `ours` bring the two lists of `[type, start, end]` into one form. */
function reference(print, { theirs = asItIs, ours = asItIs, countsUnits = false } = {}) {
  const parse = (span: string) => span.split(' ').map((part, index) => (index ? Number(part) : part))
  const show = (tokens) => tokens.map((token) => token.join(' '))
  return function* (lexer, paths: string[]) {
    const lines = print(paths)
    for (const [index, path] of paths.entries()) {
      if (lines[index] === REFUSED) continue
      const bytes = readFileSync(path)
      const source = bytes.toString(countsUnits ? 'utf8' : 'latin1')
      const tokens = lexer.tokenize(countsUnits ? source : bytes, { keepSkipped: true, unmatched: 'token' })
      const actual = spans(tokens).filter((span) => !span.startsWith('space'))
      const expected = lines[index].split(',').slice(0, -1)
      yield {
        path,
        source,
        actual: ours === asItIs ? actual : show(ours(actual.map(parse), source)),
        expected: theirs === asItIs ? expected : show(theirs(expected.map(parse), source)),
      }
    }
  }
}

const DOCUMENTS = /^\/(?:\/!|\*!|\/\/(?!\/)|\*\*(?![*/]))/

export const NATIVE = {
  c: reference(clang('c', 'c2x'), { theirs: fromClang(true), ours: forClang }),
  cpp: reference(clang('c++', 'c++20'), { theirs: fromClang(false), ours: forClang }),
  java: reference(javac, { countsUnits: true }),
  go: reference((paths) => linesOf('go', ['run', sourceOf('tokens.go')], paths)),
  rust: reference(procMacro2, {
    theirs: (tokens, source) =>
      tokens.map(([type, start, end]) => [
        type === 'literal' ? literalType(source.slice(start, end)) : type,
        start,
        end,
      ]),
    ours: (tokens, source) =>
      tokens
        .filter(([type, start]) => type !== 'comment' || DOCUMENTS.test(source.slice(start, start + 4)))
        .map(([type, start, end]) => [type === 'keyword' ? 'name' : type, start, end]),
  }),
}
