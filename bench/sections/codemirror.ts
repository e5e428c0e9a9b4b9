// `spanlex/codemirror` against CodeMirror's stream mode: opening a text at its middle, and a keystroke there.

import { inChromium } from '../browser/chromium.js'
import { rowsFor, type Section, sizeFor } from '../context.js'
import type { Timings } from '../measure.js'
import { durations, ratio } from '../report.js'
import { editedText } from '../work/edited.js'
import { example } from '../work/files.js'
import { KEYSTROKES } from '../work/typing.js'

const COPY_LENGTH = 1e6

const SIZES = [
  { name: '1 MB', copies: 1 },
  { name: '10 MB', copies: 10 },
]

function labelled(step: string, timings: Timings): Timings {
  return Object.fromEntries(Object.entries(timings).map(([name, timing]) => [`${step}, ${name}`, timing]))
}

export const run: Section = async (context) => {
  const found = await inChromium('browser/editor-page.ts', async (visit) => {
    const rows = await rowsFor(context, SIZES, async ({ copies }) => {
      const { text, cursor } = editedText(sizeFor(context, COPY_LENGTH), copies)
      const { rounds, check } = context
      const { opening, typing } = await visit(JSON.stringify({ spec: example('javascript'), cursor }), text, (page) =>
        page.evaluate((options) => raceEditors(options), { rounds, check, collect: true }),
      )
      return {
        ...durations(labelled('opening', opening)),
        ...durations(labelled('keystroke', typing), 'ms', KEYSTROKES),
        'opening against the stream mode': ratio(opening, 'spanlex', 'stream mode'),
        'keystroke against the stream mode': ratio(typing, 'spanlex', 'stream mode'),
      }
    })
    return { rows }
  })
  return [{ id: 'codemirror', title: 'CodeMirror in Chromium', ...found }]
}
