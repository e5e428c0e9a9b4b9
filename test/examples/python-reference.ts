// The reference for python.json and the indent recipe: CPython's `tokenize`, run by python-reference.py, and the files of
// CPython's own library.

import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export type PythonToken = [type: string, start: number, end: number]

function python(args: string[], input = ''): string {
  return execFileSync('python3', ['-I', ...args], { input, encoding: 'utf8', maxBuffer: 2 ** 30 })
}

/** For each source its tokens, or null if `tokenize` finds an error in it. */
export function cpythonTokens(sources: string[]): (PythonToken[] | null)[] {
  return JSON.parse(python([fileURLToPath(new URL('python-reference.py', import.meta.url))], JSON.stringify(sources)))
}

export function libraryFiles(names: string[]): string[] {
  const folder = python(['-c', 'import sysconfig; print(sysconfig.get_path("stdlib"))']).trim()
  return names.map((name) => readFileSync(join(folder, name), 'utf8'))
}

/** Corners of the language that a library seldom has. All are valid for `tokenize`. */
export const CORNERS = [
  'x',
  'x # no line end',
  'x\n# no line end',
  'if a:\n    b\n  ',
  'if a:\r\n\tb\r\n\r\n\tif c: # d\r\n\t\te\r\n',
  'if a:\n\tif b:\n\t  c\n\td\n\f\n  \fe',
  'if a:\n  x = (1,\n2, [\n      3], {\n\n  # c\n})\n  y\n',
  'if a:\n  x = """\nb\n      """ + c\n  y\n',
  'if a:\n  x = 1 + \\\n2\n  \\\n      y\n# c\n      # d\n  z',
  'if a:\n if b:\n  if c:\n   d\n e\n',
  `'''a''b'\\''''; """"a"""; ''; ""''; '\\\n'; r'\\''; Rb"a" bR'' U'' fr"{a!r:>{b}}" ur'' bf''\n`,
  '0 00 0_0 1_000 0xA_f 0o17 0B1 1. .5 1.e-3 1_0.0_1E+1_0 09.5 09j 1.5J 1if 0else 1..real ... 0x1for x\n',
  'a@b @=c //=d **=e >>=f ->g :=h !=i <-~j\n',
  'größe = 𠮷 + _1; match, case, type, print, iff = None\n',
]
