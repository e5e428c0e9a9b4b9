// PostgreSQL's own scanner, from libpg-query, and its own extension scripts, from Debian's package of the server.

import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadModule, scanSync } from 'libpg-query'
import { test } from 'vitest'
import { IS_FULL } from '../support/effort.js'
import { REFUSED } from './support.js'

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

/** Where Debian keeps a folder for each version. */
const SHARE = '/usr/share/postgresql'

const SCRIPTS = (existsSync(SHARE) ? readdirSync(SHARE) : [])
  .map((version) => join(SHARE, version, 'extension'))
  .filter((folder) => existsSync(folder))
  .flatMap((folder) => readdirSync(folder).map((file) => join(folder, file)))
  .filter((file) => file.endsWith('.sql'))

/** `test`, for one that reads the scripts. A quick run does without, since installing their package starts a server. */
export const needsServer = test.runIf(SCRIPTS.length > 0 || IS_FULL)

export function extensionScripts() {
  return SCRIPTS.map((file) => ({ file, text: readFileSync(file, 'utf8') }))
}
