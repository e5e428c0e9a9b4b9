// A drawing as a picture, made by Graphviz's `dot`.

import { spawnSync } from 'node:child_process'
import { Failure } from '../failure.js'
import { label } from '../io/terminal.js'

const PICTURE = /\.(svgz?|png|pdf|jpe?g|gif|webp|bmp|tiff?|e?ps)$/i

/** What to write to the file `output`: a picture if its extension is one's, and otherwise the dot source itself. */
export function render(source: string, output: string): string | Uint8Array {
  const format = PICTURE.exec(output)?.[1].toLowerCase()
  if (!format) return source
  const { error, status, stdout, stderr } = spawnSync('dot', [`-T${format}`], { input: source, maxBuffer: Infinity })
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') {
    const install = 'install Graphviz (https://graphviz.org/download/)'
    const instead = `write the dot source with -o ${label(output.replace(PICTURE, '.dot'))}`
    throw new Failure(output, `a picture needs the "dot" command, which is not on the PATH; ${install}, or ${instead}`)
  }
  if (status === 0) return stdout
  throw new Failure(
    output,
    `"dot -T${format}" failed: ${String(stderr ?? '').trim() || (error?.message ?? 'it was stopped')}`,
  )
}
