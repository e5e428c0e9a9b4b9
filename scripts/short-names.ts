// Shortens the names of private properties, which a user's minifier has to keep as they are.
//
// Every build gets the same names, since a lexer from one may be handed to an entry point of another.

import { readFileSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import { type Plugin, transform } from 'esbuild'
import type { Names } from './private-names.js'

/** The commonest in minified code first, as those cost least in gzip. */
const LETTERS = [...'tesirnhaolcudfpmgbywvkxjqzHIPWXBLACSTEOYKMNUDRFGZVQJ_$']

/** What `load` is made of. Its names are the first to be served. */
const RUNTIME = /^src\/(runtime|table)\//

/** The members of regexpp's classes that its types leave out. */
const REGEXPP_PRIVATE = /^(_[a-z]|(eat|consume)[A-Z])/

export function shortNames({ mentions, others }: Names): Record<string, string> {
  const weight = (paths: string[]): number => paths.length + 100 * paths.filter((path) => RUNTIME.test(path)).length
  const names = [...mentions].sort((a, b) => weight(b[1]) - weight(a[1])).map(([name]) => name)
  const pairs = LETTERS.flatMap((first, i) =>
    LETTERS.map((second, j) => ({ name: first + second, rank: Math.max(i, j) })),
  )
  const free = [...LETTERS, ...pairs.sort((a, b) => a.rank - b.rank).map(({ name }) => name)].filter(
    (name) => !others.has(name),
  )
  return Object.fromEntries(names.map((name, index) => [name, free[index]]))
}

export function renaming(mangleCache: Record<string, string>): Plugin {
  const mangleProps = new RegExp(`^(${Object.keys(mangleCache).join('|').replaceAll('$', '\\$')})$`)
  const tsconfigRaw = readFileSync('tsconfig.json', 'utf8')
  return {
    name: 'renaming',
    setup(bundler) {
      bundler.onLoad({ filter: /regexpp[\\/]index\.mjs$/ }, async ({ path }) => ({
        contents: (await transform(readFileSync(path), { mangleProps: REGEXPP_PRIVATE })).code,
      }))
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        if (!path.startsWith(resolve('src') + sep)) return undefined
        const options = { loader: 'ts', target: 'es2022', tsconfigRaw, mangleProps, mangleCache } as const
        return { contents: (await transform(readFileSync(path), options)).code }
      })
    },
  }
}
