import ts from 'typescript'
import { filesIn } from './files.js'

/** The library as TypeScript sees it, with the files that stand in for others in Node. */
export function libraryProgram(entries: Record<string, string>): ts.Program {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, '.')
  // Checking is left to `npm run typecheck`.
  const emitting = { declaration: true, emitDeclarationOnly: true, noEmit: false, noCheck: true, outDir: 'dist/types' }
  const twins = filesIn('src').filter((path) => path.endsWith('.node.ts'))
  return ts.createProgram([...Object.values(entries), ...twins], { ...options, ...emitting })
}
