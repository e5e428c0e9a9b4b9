// Real dumps of awkward databases. Each server runs in a scratch folder, and listens only on a socket there.

import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { compile } from '../../src/index.js'
import { pathOf, specOf } from './support.js'

/** The servers refuse to run as root. */
const user = process.getuid() === 0 ? { uid: 65_534, gid: 65_534 } : {}

/** Runs a server for the tests of a group. Each step is a command line, made from the folder. */
function useServer(commandsIn: (folder: string) => Record<'create' | 'serve' | 'client', string[]>, script: string) {
  const folder = mkdtempSync(join(tmpdir(), 'spanlex-'))
  chmodSync(folder, 0o777)
  const { create, serve, client } = commandsIn(folder)
  const options = { ...user, cwd: folder, env: { PATH: `${process.env.PATH}:/usr/sbin`, HOME: folder } }
  const run = ([program, ...args], input = '') =>
    execFileSync(program, args, { ...options, input, stdio: 'pipe', maxBuffer: 2 ** 28 })
  let server: ReturnType<typeof spawn>
  beforeAll(async () => {
    run(create)
    server = spawn(serve[0], serve.slice(1), { ...options, stdio: 'ignore' })
    await vi.waitFor(() => run(client, 'SELECT 1;'), { timeout: 60_000, interval: 300 })
    run(client, readFileSync(pathOf(`test/examples/dumps/${script}`), 'utf8'))
  }, 180_000)
  afterAll(async () => {
    if (server?.kill()) await once(server, 'exit')
    rmSync(folder, { recursive: true })
  }, 60_000)
  return { folder, run }
}

/** The whole dump scans, and its statements are neither hidden in a string nor made up from one. */
function expectRead(lexer, dump: Buffer, statement: RegExp) {
  const tokens = lexer.tokenize(dump, { only: ['keyword'] })
  expect([tokens.mode, tokens.stack]).toEqual(['main', []])
  const found = [...tokens].filter(({ text, col }) => text === 'CREATE' && col === 1).map(({ line }) => line)
  const expected = `${dump}`.split(/\r\n?|\n/).flatMap((line, i) => (statement.test(line) ? i + 1 : []))
  expect(expected.length).toBeGreaterThan(3)
  expect(found).toEqual(expected)
}

/** In the scripts, a line of a text that looks like a statement is `CREATE nothing`. */
const STATEMENT = /^CREATE (?!nothing)/

describe('postgresql.json', () => {
  const lexer = compile(specOf('postgresql'))
  const bin = (name) => join('/usr/lib/postgresql', readdirSync('/usr/lib/postgresql').at(-1), 'bin', name)
  const { folder, run } = useServer(
    (folder) => ({
      create: [bin('initdb'), '--no-sync', '-E', 'UTF8', '-U', 'test', '-D', `${folder}/data`],
      serve: [bin('postgres'), '-F', '-h', '', '-k', folder, '-D', `${folder}/data`],
      client: [bin('psql'), '-X', '-v', 'ON_ERROR_STOP=1', '-h', folder, '-U', 'test', 'postgres'],
    }),
    'postgresql.sql',
  )

  test.each([
    'pg_dump postgres',
    'pg_dump postgres --create --clean --if-exists --quote-all-identifiers',
    'pg_dump postgres --column-inserts --disable-dollar-quoting',
    'pg_dump postgres --rows-per-insert=10 --restrict-key=7hQk2LmZp',
    'pg_dumpall',
  ])('reads %s', (command) => {
    const [program, ...args] = command.split(' ')
    expectRead(lexer, run([bin(program), '-h', folder, '-U', 'test', ...args]), STATEMENT)
  })
})

describe('mysql.json', () => {
  const lexer = compile(specOf('mysql'))
  const connect = (folder) => ['--no-defaults', '--protocol=socket', `--socket=${folder}/socket`, '--user=root']
  const { folder, run } = useServer(
    (folder) => ({
      create: [
        'mariadb-install-db',
        '--no-defaults',
        `--datadir=${folder}/data`,
        '--auth-root-authentication-method=normal',
        '--skip-name-resolve',
      ],
      serve: [
        'mariadbd',
        '--no-defaults',
        `--datadir=${folder}/data`,
        '--skip-networking',
        `--socket=${folder}/socket`,
      ],
      client: ['mariadb', ...connect(folder), '--comments', '--default-character-set=utf8mb4'],
    }),
    'mysql.sql',
  )

  test.each([
    'awkward',
    'awkward --hex-blob --skip-extended-insert --complete-insert',
    'awkward --compatible=ansi',
    'awkward --compact',
    '--all-databases',
    'sys --skip-lock-tables',
  ])('reads mariadb-dump %s', (args) => {
    expectRead(
      lexer,
      run(['mariadb-dump', ...connect(folder), '--routines', '--events', ...args.split(' ')]),
      STATEMENT,
    )
  })
})
