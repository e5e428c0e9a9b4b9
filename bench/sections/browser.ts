// `tokenize` against the same peers in Chromium, and a Blob streamed against merely reading it.

import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { buildSync } from 'esbuild'
import { type Browser, chromium } from 'playwright-core'
import type { Request } from '../browser/page.js'
import { type Server, serveOnLoopback } from '../browser/server.js'
import { type Context, ifSupported, rowsOf, type Section } from '../context.js'
import { Mismatch } from '../measure.js'
import { BENCH } from '../paths.js'
import { atLeast, geomean, type Report, type Row, ratio, speeds, type Target } from '../report.js'
import { jobJson } from '../work/work.js'
import { FASTER_PEER, REGEX_PEERS, tokenizeCells } from './tokenize.js'

const BLOB_BYTES = 50e6
const READS = ['read', 'read into one buffer']

function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
}

/** 300 MB/s, or four fifths of the best rate of reading if that is less. */
function blobTarget(rows: Row[]): Target {
  const reading = Math.max(...READS.map((name) => geomean(rows, name) ?? Infinity))
  const limit = Math.round(Math.min(300, 0.8 * reading))
  return atLeast('Chromium: a Blob, 300 MB/s or 0.8x reading it', geomean(rows, 'tokenizeStream'), limit, ' MB/s')
}

async function measure(context: Context, browser: Browser, server: Server): Promise<Report[]> {
  const notes = [`Chromium ${browser.version()}, headless, a new page for each case.`]
  const blobRows: Row[] = []
  const blobNotes = [`Each Blob is in memory: the input repeated to at least ${BLOB_BYTES / 1e6} MB.`]
  const rows = await rowsOf(context, async (work) => {
    const plan = await ifSupported(notes, REGEX_PEERS, () => work.plan)
    server.files.set('/job', {
      type: 'application/json',
      body: jobJson({ spec: work.spec, options: work.options, plan }),
    })
    server.files.set('/input', { type: 'application/octet-stream', body: work.bytes })
    const copies = await ifSupported(blobNotes, 'the Blob', () => {
      work.requireStream()
      return Math.ceil(BLOB_BYTES / work.bytes.length)
    })
    const request: Request = { peers: [...context.peers], rounds: context.rounds, copies: copies ?? 0 }
    const page = await browser.newPage()
    await page.goto(server.url)
    const answer = await page.evaluate((sent) => benchmark(sent), request)
    await page.close()
    if ('mismatch' in answer) throw new Mismatch(answer.mismatch)
    if (answer.blob) {
      const rates = speeds(answer.blob, work.bytes.length * request.copies)
      blobRows.push({
        label: work.name,
        cells: { ...rates, 'against reading': ratio(answer.blob, 'tokenizeStream', ...READS) },
      })
    }
    const scan = ratio(answer.tokenize, 'scan', 'moo', 'chevrotain')
    return { ...tokenizeCells(answer.tokenize, work.bytes.length), [`scan ${FASTER_PEER}`]: scan }
  })
  const targets = [atLeast('Chromium: tokenize(string) against moo or Chevrotain', geomean(rows, FASTER_PEER), 10)]
  return [
    { title: 'tokenize(string) in Chromium', rows, notes, targets },
    { title: 'A Blob in Chromium', rows: blobRows, notes: blobNotes, targets: [blobTarget(blobRows)] },
  ]
}

export const run: Section = async (context) => {
  const executablePath = findChromium()
  if (!executablePath) return [{ title: 'Chromium', rows: [], notes: ['Left out: no chromium on the PATH.'] }]
  const bundle = buildSync({
    absWorkingDir: BENCH,
    entryPoints: ['browser/page.ts'],
    bundle: true,
    format: 'esm',
    write: false,
  })
  const server = await serveOnLoopback()
  server.files.set('/', { type: 'text/html', body: '<!doctype html><script type="module" src="/page.js"></script>' })
  server.files.set('/page.js', { type: 'text/javascript', body: bundle.outputFiles[0].contents })
  let browser: Browser | undefined
  try {
    browser = await chromium.launch({ executablePath, args: ['--js-flags=--expose-gc'] })
    return await measure(context, browser, server)
  } finally {
    await browser?.close()
    server.close()
  }
}
