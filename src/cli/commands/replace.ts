// spanlex replace

import { compile } from '../../compile/compile.js'
import { LexError } from '../../contract/errors.js'
import { replaceFile } from '../../replace/index.js'
import { suggestion } from '../../spec/diagnostics.js'
import { FAULT, Failure, withOptions } from '../failure.js'
import { warnOfGuess } from '../io/encodings.js'
import { Input } from '../io/input.js'
import { print } from '../io/output.js'
import { openSpecOrLexer, SpecFile, type SpecOptions } from '../specs/open.js'
import { tellLexError } from './lex.js'

export interface ReplaceOptions extends SpecOptions {
  /** The value of each --with. */
  readonly with: readonly string[]
  readonly mode?: string
  readonly maxPending?: number
}

/** A type's name may have an `=` in it too. */
function entryOf(pair: string, types: readonly string[], file: string): [string, string] {
  const type = types.filter((name) => pair.startsWith(`${name}=`)).sort((a, b) => b.length - a.length)[0]
  if (type !== undefined) return [type, pair.slice(type.length + 1)]
  if (!pair.includes('=')) throw new Failure('spanlex', `--with takes TYPE=TEXT, not "${pair}"`)
  const [name] = pair.split('=')
  const hint = suggestion(name, types, 2) || `; the types are ${types.join(', ')}`
  throw new Failure(file, `Unknown type "${name}" in --with${hint}`)
}

export async function replaceCommand(path: string, name: string | undefined, options: ReplaceOptions): Promise<number> {
  if (path === '-' && (name ?? '-') === '-') {
    throw new Failure('spanlex', 'standard input can be read only once; name a file for the spec or for the input')
  }
  const source = await openSpecOrLexer(path, options)
  const lexer = source instanceof SpecFile ? source.use((spec) => compile(spec)) : source.lexer
  const replacements = Object.fromEntries(options.with.map((pair) => entryOf(pair, lexer.types, source.file)))
  const input = new Input(name ?? '-')
  const { encoding, mode, maxPending } = options
  const onEncoding = (chosen: string, isGuess: boolean): unknown => isGuess && warnOfGuess(input.name, chosen)
  const own = (!(source instanceof SpecFile) && source.library?.('replace').replaceFile) || replaceFile
  const output = withOptions(source.file, () =>
    own(lexer, input.source(), replacements, { encoding, mode, maxPending, onEncoding }),
  )
  try {
    for await (const chunk of output) await print(chunk)
    return 0
  } catch (error) {
    if (!(error instanceof LexError)) throw input.blame(error)
    tellLexError(input.name, error)
    return FAULT
  }
}
