// Emits the declarations that the entry points reach.
//
// There is one set, marked as CommonJS, and a .d.mts file for each entry point that re-exports it. So a Lexer from
// `require` has the same type as one from `import`.

import { posix } from 'node:path'
import ts from 'typescript'
import { declarationOf } from './entries.js'
import type { Files } from './files.js'

const instanceOf = (name: string): string =>
  `(typeof globalThis extends { ${name}: { prototype: infer T } } ? T : never)`

/** Stand-ins for globals that a user with neither the DOM's types nor Node's lacks. Those that exist keep their types. */
const GLOBALS: Readonly<Record<string, string>> = {
  AbortSignal: `type AbortSignal = ${instanceOf('AbortSignal')};`,
  Blob: `type Blob = ${instanceOf('Blob')};`,
  ReadableStream: `type ReadableStream<R> = ${instanceOf('ReadableStream')} & { getReader(): { read(): Promise<{ value?: R | undefined }> } };`,
  WebAssembly:
    'declare namespace WebAssembly { type Module = object; type Memory = object; type Instance = { exports: object }; }',
}

function withStandIns(text: string): string {
  const used = Object.keys(GLOBALS).filter((name) => new RegExp(`\\b${name}\\b`).test(text))
  // Without `export {}`, a declaration file exports all that it declares.
  return used.length ? `${text}${used.map((name) => GLOBALS[name]).join('\n')}\nexport {};\n` : text
}

function libraryProgram(sources: string[]): ts.Program {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.')
  // Checking is left to `npm run typecheck`.
  const emitting = { declaration: true, emitDeclarationOnly: true, noEmit: false, noCheck: true, outDir: 'dist/types' }
  return ts.createProgram(sources, { ...options, ...emitting })
}

export function declarations(entries: Record<string, string>): Files {
  const program = libraryProgram(Object.values(entries))
  const files: Files = new Map([['dist/types/package.json', '{ "type": "commonjs" }\n']])

  const reached = new Set(Object.values(entries))
  for (const source of reached) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (_, text) => {
      files.set(declarationOf(source), withStandIns(text))
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) reached.add(posix.join(source, '..', fileName.replace(/\.js$/, '.ts')))
      }
    })
    if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})))
  }

  for (const [name, source] of Object.entries(entries)) {
    const target = `./${posix.relative('src', source).replace(/\.ts$/, '.js')}`
    const hasDefault = /^export default /m.test(program.getSourceFile(source)?.text ?? '')
    const lines = [`export * from '${target}';\n`, hasDefault ? `export { default } from '${target}';\n` : '']
    files.set(`dist/types/${name}.d.mts`, lines.join(''))
  }
  return files
}
