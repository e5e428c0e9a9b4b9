// Reads the manual: its pages, their fenced blocks, and their links.

import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'

export interface Block {
  language: string
  /** The words after the language, as in "```ts norun". */
  flag: string
  /** From "```json file=spec.json". */
  file?: string
  code: string
  line: number
}

const FENCED = /^( *)```(\w*) *(.*)\n([^]*?)^\1```$/gm

export const pagesIn = (root: string) => [
  'README.md',
  ...readdirSync(join(root, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
]

export const blocksOf = (text: string): Block[] =>
  Array.from(text.matchAll(FENCED), ({ 1: indent, 2: language, 3: flag, 4: code, index }) => ({
    language,
    flag,
    file: /^file=(\S+)$/.exec(flag)?.[1],
    code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
    line: text.slice(0, index).split('\n').length,
  }))

const prose = (path: string) => readFileSync(path, 'utf8').replace(FENCED, '')

const anchorsOf = (path: string) =>
  Array.from(prose(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

/** The relative links of a page. A target is a path from the root. */
export function linksOf(root: string, page: string) {
  const text = prose(join(root, page)).replace(/(`+).*?\1/g, '')
  return Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g), ([, file, anchor]) => ({
    target: file ? posix.join(page, '..', file) : page,
    anchor,
  }))
}

export const deadLinks = (root: string, page: string) =>
  linksOf(root, page).filter(
    ({ target, anchor }) =>
      !existsSync(join(root, target)) || (anchor && !anchorsOf(join(root, target)).includes(anchor)),
  )
