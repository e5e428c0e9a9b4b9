// In Chromium: `tokenize` against the same peers, and a Blob lexed against merely reading it.

import { inChromium } from '../browser/chromium.js'
import { type Context, ifSupported, rowsOf, type Section, sizeFor } from '../context.js'
import type { RaceOptions } from '../measure.js'
import { ratio, speeds } from '../report.js'
import { jobJson } from '../work/work.js'
import { FASTER_PEER, REGEX_PEERS, tokenizeCells } from './tokenize.js'

const BLOB_BYTES = 50e6

function inPage({ rounds, check }: Context): RaceOptions {
  return { rounds, check, collect: true }
}

export const strings: Section = async (context) => {
  const found = await inChromium('browser/page.ts', async (visit) => {
    const notes: string[] = []
    const rows = await rowsOf(context, async (work) => {
      const plan = await ifSupported(notes, REGEX_PEERS, () => work.plan)
      const request = { peers: [...context.peers], options: inPage(context) }
      const timings = await visit(jobJson({ spec: work.spec, options: work.options, plan }), work.bytes, (page) =>
        page.evaluate(({ peers, options }) => raceOnString(peers, options), request),
      )
      return {
        ...tokenizeCells(timings, work.bytes.length),
        [`scan ${FASTER_PEER}`]: ratio(timings, 'scan', 'moo', 'chevrotain'),
      }
    })
    return { rows, notes }
  })
  return [{ id: 'browser', title: 'tokenize(string) in Chromium', ...found }]
}

export const blob: Section = async (context) => {
  const found = await inChromium('browser/page.ts', async (visit) => {
    const rows = await rowsOf(context, async (work) => {
      const bytes = work.repeated(sizeFor(context, BLOB_BYTES))
      // The copies meet in places where the file never does, so unmatched text is let through.
      const timings = await visit(jobJson({ spec: work.spec, options: { unmatched: 'token' } }), bytes, (page) =>
        page.evaluate((options) => raceOnBlob(options), inPage(context)),
      )
      return {
        ...speeds(timings, bytes.length),
        'scanFile against reading': ratio(timings, 'scanFile', 'reading into one buffer'),
      }
    })
    return { rows }
  })
  return [{ id: 'blob', title: 'A Blob in Chromium', ...found }]
}
