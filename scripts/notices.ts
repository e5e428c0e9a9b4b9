// Collects the licences of the packages whose code is in dist/.

import { readdirSync, readFileSync } from 'node:fs'

/** The loader is published from AssemblyScript's repository, and has no licence file of its own. */
const LICENSED_WITH: Readonly<Record<string, string>> = { '@assemblyscript/loader': 'node_modules/assemblyscript' }

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))
  const home = LICENSED_WITH[name] ?? folder
  const texts = readdirSync(home)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(`${home}/${file}`, 'utf8').trim())
  if (!texts.length) throw new Error(`${name} is bundled, and has no licence file to ship`)
  return [`${name} ${version} (${license})`, ...texts].join('\n\n')
}

export function notices(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []))
  const parts = ['The files in this folder include code from these packages.', ...[...folders].sort().map(notice)]
  return `${parts.join(`\n\n${'='.repeat(80)}\n`)}\n`
}
