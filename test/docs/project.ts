// A reader's project, in which a page's examples run. It has the built package, and this checkout's dev dependencies.

import { spawnSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join, resolve } from 'node:path'
import ts from 'typescript'
import { expect } from 'vitest'
import type { Block } from './markdown.js'

const { bin, scripts } = JSON.parse(readFileSync('package.json', 'utf8'))

/** Under `npm run`, these would point an inner npm at the checkout. */
const outerEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('npm_')))

const compilerOptions: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  resolveJsonModule: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ['node'],
  typeRoots: [resolve('node_modules/@types')],
}

/** Parsing the DOM's and Node's types takes most of a check, so it is done once. */
const parsed = new Map<string, ts.SourceFile | undefined>()
const host = ts.createCompilerHost(compilerOptions)
const { getSourceFile } = host
host.getSourceFile = (path, ...rest) => {
  if (!path.endsWith('.d.ts') || path.includes('spanlex-docs-')) return getSourceFile(path, ...rest)
  if (!parsed.has(path)) parsed.set(path, getSourceFile(path, ...rest))
  return parsed.get(path)
}

/** In a transcript, a line of three dots stands for any lines. */
function expectTranscript(printed: string, shown: string) {
  const parts = shown.split(/^\.\.\.\n/m).map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
  if (!new RegExp(`^${parts.join('(?:.*\n)*')}$`).test(printed)) expect(printed).toBe(shown)
}

export class Project {
  readonly #scratch = realpathSync(mkdtempSync(join(tmpdir(), 'spanlex-docs-')))
  readonly #folder = join(this.#scratch, 'project')

  constructor() {
    this.#write('package.json', '{\n  "name": "example",\n  "version": "1.0.0",\n  "type": "module"\n}\n')
    mkdirSync(join(this.#folder, 'node_modules/.bin'), { recursive: true })
    symlinkSync(resolve('node_modules'), join(this.#scratch, 'node_modules'))
    symlinkSync(resolve('.'), join(this.#folder, 'node_modules/spanlex'))
    symlinkSync(resolve(bin.spanlex), join(this.#folder, 'node_modules/.bin/spanlex'))
  }

  remove() {
    rmSync(this.#scratch, { recursive: true })
  }

  /** Throws if the block is not true. */
  check(block: Block) {
    const { language, flag, file, code, line } = block
    if (language === 'json') JSON.parse(code)
    if (file) {
      const path = this.#write(file, code)
      if (language === 'ts') this.#checkTypes(path)
      return
    }
    const example = () => this.#write(`example-${line}.${language}`, code)
    switch (`${language} ${flag}`.trim()) {
      case 'js':
        return this.#runScript(code, [example()])
      case 'ts':
        this.#checkTypes(example())
        return this.#runScript(code, ['--import', 'tsx', example()])
      case 'ts norun':
        return this.#checkTypes(example())
      case 'sh':
        return this.#runShell(code)
      case 'sh clone':
        return this.#checkCloneCommands(code)
      case 'console':
        return this.#runTranscript(code)
      default:
        expect(['json', 'text', 'nearley', '']).toContain(`${language} ${flag}`.trim())
    }
  }

  #write(name: string, text: string) {
    const path = join(this.#folder, name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, text)
    return path
  }

  #spawn(command: string, args: string[], cwd = this.#folder) {
    const PATH = [join(this.#folder, 'node_modules/.bin'), resolve('node_modules/.bin'), outerEnv.PATH].join(delimiter)
    // npx must not fetch a command that is missing.
    const env = { ...outerEnv, PATH, NO_COLOR: '1', FORCE_COLOR: undefined, npm_config_offline: 'true' }
    return spawnSync(command, args, { cwd, env, input: '', encoding: 'utf8', timeout: 100_000, maxBuffer: 1 << 28 })
  }

  #succeed(command: string, args: string[], cwd?: string) {
    const { status, stdout, stderr, error } = this.#spawn(command, args, cwd)
    if (status !== 0) throw error ?? new Error(`The example failed:\n${stderr}`)
    return stdout
  }

  #checkTypes(path: string) {
    const program = ts.createProgram([path], compilerOptions, host)
    const faults = ts.getPreEmitDiagnostics(program)
    if (faults.length) throw new Error(ts.formatDiagnostics(faults, host))
  }

  #runScript(code: string, args: string[]) {
    const promised = Array.from(code.matchAll(/\/\/ → ?(.*)/g), ([, line]) => `${line}\n`).join('')
    expect(this.#succeed(process.execPath, args)).toBe(promised)
  }

  #runShell(code: string, cwd?: string) {
    this.#succeed('bash', ['-e', '-o', 'pipefail', '-c', code], cwd)
  }

  #runTranscript(code: string) {
    expect(code).toMatch(/^\$ /)
    for (const step of code.split(/^\$ /m).slice(1)) {
      const [, command, shown] = /^((?:.*[\\|]\n)*.*)\n([^]*)/.exec(step) as string[]
      expectTranscript(this.#spawn('bash', ['-c', `exec 2>&1\n${command}`]).stdout, shown)
    }
  }

  /** Running these would install, serve, or start this test again. .ci/run runs most of them. */
  #checkCloneCommands(code: string) {
    this.#succeed('bash', ['-n', '-c', code])
    const commands = code.replace(/(^| )#.*/gm, '')
    for (const [, name] of commands.matchAll(/\bnpm run (?:-\S+ )*([\w:-]+)/g))
      expect(Object.keys(scripts)).toContain(name)
    for (const [, path] of commands.matchAll(/\b(?:tsx|node) ([\w./-]+\.[jt]s)/g))
      expect(existsSync(path), path).toBe(true)
    for (const [, command] of commands.matchAll(/\bnpx (spanlex .*)/g)) this.#runShell(command, '.')
  }
}
