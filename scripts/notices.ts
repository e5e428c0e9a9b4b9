// Collects the licences of the packages whose code is in dist/.

import { readdirSync, readFileSync } from 'node:fs'

function notice(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim())
  if (!texts.length) throw new Error(`${name} is bundled, and has no licence file to ship`)
  return [`${name} ${version} (${license})`, ...texts].join('\n\n')
}

export function notices(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []))
  const parts = ['The files in this folder include code from these packages.', ...[...folders].sort().map(notice)]
  return `${parts.join(`\n\n${'='.repeat(80)}\n`)}\n`
}
