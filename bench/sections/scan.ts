// Bytes to spans: `scan` against generated C.

import { whilePinned } from '../affinity.js'
import { scanContender } from '../contenders.js'
import { ifSupported, rowsOf, type Section } from '../context.js'
import { race } from '../measure.js'
import { type NativeScanner, nativeScanner } from '../peers/native/scanner.js'
import { Unsupported } from '../peers/pattern.js'
import { ratio, speeds } from '../report.js'
import { withFile } from '../work/files.js'

export const run: Section = async (context) => {
  const tools = (['re2c', 'flex'] as const).filter((tool) => context.peers.has(tool))
  const notes: string[] = []
  const chosen = { re2c: [] as string[], flex: [] as string[] }
  const rows = await rowsOf(context, async (work) => {
    const { lexer, bytes, options } = work
    const natives: NativeScanner[] = []
    try {
      for (const tool of tools) {
        const scanner = await ifSupported(notes, tool, () => {
          if (bytes.includes(0)) throw new Unsupported('the input has a NUL, which is the sentinel')
          return withFile(bytes, (file) => nativeScanner(tool, work.grammar, file, context.check))
        })
        if (!scanner) continue
        natives.push(scanner)
        chosen[tool].push(`${work.name} \`${scanner.flags || 'none'}\``)
      }
      const contenders = [scanContender('scan', lexer, bytes, options), ...natives]
      const timings = await whilePinned(() => race(contenders, context))
      return {
        size: { value: bytes.length / 1e6, unit: 'MB' },
        ...speeds(timings, bytes.length),
        'against re2c': ratio(timings, 'scan', 're2c'),
        'against flex': ratio(timings, 'scan', 'flex'),
      }
    } finally {
      for (const scanner of natives) scanner.close()
    }
  })
  for (const tool of tools)
    if (chosen[tool].length > 0) notes.push(`Fastest ${tool} flags: ${chosen[tool].join(', ')}.`)
  notes.push(...context.cases.map(({ name, origin }) => `\`${name}\`: ${origin}.`))
  return [{ id: 'scan', title: 'scan(bytes)', rows, notes }]
}
