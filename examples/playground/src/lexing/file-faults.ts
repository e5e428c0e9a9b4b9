// Why a file cannot be scanned, in the page's own terms.

import { compile, LexError, type Spec, SpecError } from 'spanlex'
import { FileError } from 'spanlex/file'
import { messageOf, nameLabel } from './labels.js'

/** It bounds memory, whatever the file holds. */
export const MAX_TOKEN = 32 << 20
const LIMIT = `${MAX_TOKEN >> 20} MiB`

/** With a host pattern, the whole file is in memory at once. */
export function checkSize(spec: Spec, size: number): void {
  try {
    if (size > MAX_TOKEN) compile(spec, { hostPatterns: false, engine: 'lazy' })
  } catch (error) {
    const host = error instanceof SpecError && error.diagnostics.find(({ code }) => code === 'host-pattern')
    if (!host) throw error
    const rule = nameLabel(host.rule ?? '')
    throw new Error(`The rule "${rule}" has a host pattern. With one, the page reads files of up to ${LIMIT}.`)
  }
}

export const UNREADABLE = 'The file cannot be read. It has changed or moved since it was opened, or it is a folder.'

export function reasonOf(error: unknown): string {
  if (error instanceof FileError && error.code === 'changed') return UNREADABLE
  if (!(error instanceof LexError && error.code === 'limit' && error.message.includes('maxPending')))
    return messageOf(error)
  return `The token at line ${error.line}, column ${error.col} runs on past the page's limit of ${LIMIT}. Is a quote or a comment left open there?`
}
