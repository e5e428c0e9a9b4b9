// Opens a file by its name, which only Node can.

import type { OpenFile, Stamp } from './open.js'
import type { FileUrl } from './types.js'

export function fullPath(name: string | FileUrl): string {
  throw new TypeError(`Only Node can open a file by its name (${name}). Pass a File or a Blob.`)
}

export async function stampOfPath(name: string | FileUrl): Promise<Stamp> {
  return fullPath(name) as never
}

export async function openPath(name: string | FileUrl): Promise<OpenFile> {
  return fullPath(name) as never
}
