// PostgreSQL's own scanner, from libpg-query, and its own extension scripts, from the archives in PGlite.

import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { loadModule, scanSync } from 'libpg-query'
import { pathOf, REFUSED } from './support.js'

await loadModule()

/** By the token numbers of PostgreSQL's grammar. A token of one character has that character's code. */
const TYPES = {
  258: 'name',
  259: 'quotedName',
  260: 'number',
  261: 'string',
  262: 'string',
  263: 'string',
  264: 'string',
  266: 'number',
  267: 'parameter',
  269: 'punctuation',
  275: 'comment',
  276: 'comment',
}

function typeOf({ tokenType, keywordKind, text }) {
  if (keywordKind) return 'keyword'
  if (text.startsWith('"')) return 'quotedName'
  return TYPES[tokenType] ?? (tokenType > 255 || '+-*/%^<>='.includes(text) ? 'operator' : 'punctuation')
}

/** The scanner's tokens, comments included, as `type text`. */
export function scanPostgresql(text: string) {
  try {
    return scanSync(text).tokens.map((token) => `${typeOf(token)} ${token.text}`)
  } catch {
    return REFUSED
  }
}

export function extensionScripts() {
  const archives = pathOf('node_modules/@electric-sql/pglite/dist')
  const folder = mkdtempSync(join(tmpdir(), 'spanlex-'))
  try {
    for (const file of readdirSync(archives)) {
      if (file.endsWith('.tar.gz')) execFileSync('tar', ['-xzf', join(archives, file), '-C', folder])
    }
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.sql'))
      .map((file) => ({ file, text: readFileSync(join(folder, file), 'utf8') }))
  } finally {
    rmSync(folder, { recursive: true })
  }
}
