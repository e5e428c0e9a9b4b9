// Saves the specs of specs/ as JSON, laid out for people to read and copy.

import * as specs from '../specs/index.js'
import { writeIfChanged } from './files.js'

const WIDTH = 120

function onOneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(onOneLine).join(', ')}]`
  if (typeof value !== 'object') return JSON.stringify(value)
  return `{ ${Object.entries(value as object)
    .map(([key, part]) => `"${key}": ${onOneLine(part)}`)
    .join(', ')} }`
}

/** `front` is what the line has before the value. Words fill their lines; all else that is too long takes one each. */
function laidOut(value: unknown, front: string): string {
  const line = front + onOneLine(value)
  if (line.length < WIDTH || typeof value !== 'object') return line
  const outer = /^ */.exec(front)?.[0] ?? ''
  const inner = `${outer}  `
  if (!Array.isArray(value)) {
    const members = Object.entries(value as object).map(([key, part]) => laidOut(part, `${inner}"${key}": `))
    return `${front}{\n${members.join(',\n')}\n${outer}}`
  }
  const lines: string[] = []
  for (const [index, part] of value.entries()) {
    const joined = `${lines.at(-1)}, ${JSON.stringify(part)}`
    const fits = typeof part === 'string' && typeof value[index - 1] === 'string' && joined.length < WIDTH
    if (fits) lines[lines.length - 1] = joined
    else lines.push(laidOut(part, inner))
  }
  return `${front}[\n${lines.join(',\n')}\n${outer}]`
}

export function saveSpecs(): void {
  for (const [name, spec] of Object.entries(specs)) {
    writeIfChanged(`examples/${name}.json`, `${laidOut({ $schema: '../schema.json', ...spec }, '')}\n`)
  }
}
