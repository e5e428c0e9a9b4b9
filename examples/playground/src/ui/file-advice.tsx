// What the file suggests about the spec. The page never acts on it unasked.

import type { JSX } from 'preact'
import { choose } from '../entries.js'
import { areKin, type Entry, EXAMPLES, exampleFor, exampleWith } from '../examples.js'
import { otherDialect } from '../lexing/internals.js'
import { type Scan, scanFile } from '../scan.js'

function adviceFor({ spec, file, head }: Scan): { reason: string; example?: Entry } | undefined {
  const own = exampleWith(spec)
  if (!own) return undefined
  const other = otherDialect(own.id, () => head.value)
  if (other) return { reason: other.reason, example: EXAMPLES.find(({ id }) => id === other.spec) }
  const example = exampleFor(file)
  return example && !areKin(own, example) ? { reason: "the file's name suggests another spec", example } : undefined
}

export function FileAdvice({ scan }: { scan: Scan }): JSX.Element | null {
  const { reason, example } = adviceFor(scan) ?? {}
  if (!example) return null
  const change = (): void => {
    choose(example)
    scanFile(scan.file, scan.encoding)
  }
  return (
    <p class="banner" role="status" aria-label="Spec warning">
      This is read as {exampleWith(scan.spec)?.title}, but {reason}.{' '}
      <button type="button" onClick={change}>
        Use {example.title}
      </button>
    </p>
  )
}
