// Opens the SPEC argument, whatever kind of file it is.

import { TableError } from '../../contract/errors.js'
import type { Lexer } from '../../contract/lexer.js'
import type { Diagnostic, Spec } from '../../contract/spec.js'
import { SpecError } from '../../contract/spec-error.js'
import { load } from '../../runtime/scan/load.js'
import { suggestion } from '../../spec/diagnostics.js'
import { translateLex } from '../../spec/lex.js'
import { isRecord } from '../../spec/shape.js'
import { MAGIC } from '../../table/format.js'
import { BadSpec, FAULT, Failure } from '../failure.js'
import { decodeSpec } from '../io/encodings.js'
import { Input } from '../io/input.js'
import { type Located, tell } from '../io/messages.js'
import { positionsIn } from '../io/positions.js'
import { readJson } from './json.js'
import { type Library, libraryOf, MODULE_EXTENSION, readModule } from './module.js'
import { isName, shippedFile, shippedNames } from './shipped.js'
import type { Reading } from './types.js'

export interface SpecOptions {
  readonly ignoreCase?: boolean
  readonly encoding?: string
}

/** Tells a TableError as a fault of the file. */
export function withFile<T>(file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw error instanceof TableError ? new Failure(file, error.message, FAULT) : error
  }
}

/** A spec that has been read, but not checked. */
export class SpecFile {
  constructor(
    readonly file: string,
    readonly spec: Spec,
    private readonly reading: Reading,
  ) {}

  /** Adds each diagnostic's place, and puts them in the order of the file. */
  locate(diagnostics: readonly Diagnostic[]): Located[] {
    return diagnostics
      .map((diagnostic) => ({ file: this.file, ...this.reading.locate(diagnostic), ...diagnostic }))
      .sort((a, b) => a.line - b.line || a.col - b.col)
  }

  /** Does something with the spec, and tells the library's errors in terms of the file. */
  use<T>(work: (spec: Spec) => T): T {
    try {
      return withFile(this.file, () => work(this.spec))
    } catch (error) {
      throw error instanceof SpecError ? new BadSpec(this.locate(error.diagnostics)) : error
    }
  }
}

/** A saved table, or a module that exports a lexer. */
export interface LexerFile {
  readonly file: string
  readonly lexer: Lexer
  /** For a lexer that another copy of the library has made. */
  readonly library?: Library
}

export function isTable(bytes: Buffer): boolean {
  // The version's zero bytes tell a table from a Lex file whose first name starts with the same letters.
  return bytes.length >= 4 && bytes.readUInt32LE(0) === MAGIC && (bytes.length < 8 || bytes[7] === 0)
}

/** A letter and its accent saved apart look like one character, but do not match it, and in a class are two. */
function warnOfDecomposed(text: string, file: string): void {
  for (const { 0: pair, index } of text.matchAll(/\p{L}\p{M}/gu)) {
    const composed = pair.normalize()
    if ([...composed].length > 1) continue
    const message = `"${composed}" is saved as a letter and a combining mark, so it matches only text in that form (NFD)`
    tell('warning', { file, ...positionsIn(text)(index) }, `${message}; if that is not meant, save the spec in NFC`)
    return
  }
}

function readText(text: string, file: string): Reading {
  warnOfDecomposed(text, file)
  if (!text.trim()) throw new Failure(file, 'the file is empty', FAULT)
  if (/\.json$/i.test(file) || /^\s*(?:[{[]|\/[/*])/.test(text)) return readJson(text)
  if (!/\.lex$/i.test(file) && !/^[ \t]*[\w-]+[ \t]*=/m.test(text) && !/^\s*[^\s=]+[ \t]*=/.test(text)) {
    throw new Failure(file, 'this is not a spec: expected JSON, name=regex lines, a saved table or a module', FAULT)
  }
  const { spec, errors, origin } = translateLex(text)
  return { value: spec, errors, locate: ({ path = [] }) => origin(path) }
}

function isLexer(value: unknown): value is Lexer {
  return typeof (value as Partial<Lexer> | null)?.tokenize === 'function'
}

/** The path that a SPEC argument stands for. */
function resolveName(argument: string): string {
  const shipped = shippedFile(argument)
  if (shipped || !isName(argument)) return shipped ?? argument
  const names = shippedNames()
  const hint = suggestion(argument, names, 2) || `; those are ${names.join(', ')}`
  throw new Failure(argument, `cannot read it: no such file, and no shipped spec has that name${hint}`)
}

export async function openSpecOrLexer(argument: string, options: SpecOptions): Promise<SpecFile | LexerFile> {
  const path = resolveName(argument)
  const input = new Input(path)
  const file = input.name
  const bytes = await input.whole()
  const built = (lexer: Lexer): LexerFile => {
    if (options.ignoreCase) throw new Failure(file, 'it is already compiled; give --ignore-case to "spanlex compile"')
    return { file, lexer }
  }
  if (isTable(bytes)) return built(withFile(file, () => load(bytes)))
  const reading = MODULE_EXTENSION.test(path)
    ? await readModule(path, bytes.toString().replace(/^\ufeff/, ''))
    : readText(decodeSpec(bytes, file, options.encoding), file)
  const { value, errors } = reading
  if (errors.length) throw new BadSpec(errors.map(({ line, col, ...error }) => ({ file, line, col, ...error })))
  if (isLexer(value)) return { ...built(value), library: libraryOf(path) }
  if (typeof value === 'function' && value.name === 'createLexer') {
    throw new Failure(file, 'it is already compiled, and needs hooks; give the spec that it was made from')
  }
  // The library checks its shape.
  const spec = (options.ignoreCase && isRecord(value) ? { ...value, ignoreCase: true } : value) as Spec
  return new SpecFile(file, spec, reading)
}

export async function openSpec(path: string, options: SpecOptions): Promise<SpecFile> {
  const opened = await openSpecOrLexer(path, options)
  if (opened instanceof SpecFile) return opened
  throw new Failure(opened.file, 'it is already compiled; this command needs the spec that it was made from')
}
