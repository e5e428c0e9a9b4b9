import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Spec } from 'spanlex'
import type { Case } from './cases.js'

export class BadFile extends Error {}

async function reading<T>(path: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read()
  } catch (error) {
    throw error instanceof Error ? new BadFile(`${path}: ${error.message}`) : error
  }
}

/** Decoding drops a byte-order mark and mends bad UTF-8, so that every peer sees the same characters. */
function readText(path: string): string {
  const text = new TextDecoder().decode(readFileSync(path))
  if (text === '') throw new Error('the file is empty')
  return text
}

async function readSpec(path: string): Promise<Spec> {
  return /\.[cm]?[jt]s$/.test(path) ? (await import(pathToFileURL(path).href)).default : JSON.parse(readText(path))
}

/** A user's spec, as JSON or a module's default export, and a UTF-8 file. */
export async function ownCase(specPath: string, filePath: string): Promise<Case> {
  const spec = await reading(specPath, () => readSpec(specPath))
  const text = await reading(filePath, () => readText(filePath))
  return {
    name: basename(filePath),
    origin: `lexed by ${basename(specPath)}`,
    spec: () => spec,
    text: () => text,
    unmatched: 'token',
  }
}
