// A C scanner as a contender. It lives in a child process that holds the input and times itself, so that it takes
// turns with the others and pays nothing for starting or for the pipe.

import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { pin } from '../../affinity.js'
import type { Contender } from '../../measure.js'
import type { Grammar } from '../grammar.js'
import { type Binary, buildScanners, type Tool } from './build.js'

export interface NativeScanner extends Contender {
  flags: string
  close(): void
}

const TRIALS = 5

function start(tool: Tool, { path, flags }: Binary, file: string): NativeScanner {
  const child = spawn(path, [file], { stdio: ['pipe', 'pipe', 'inherit'] })
  pin(child.pid)
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
  const ask = async (times: number): Promise<string> => {
    child.stdin.write(`${times}\n`)
    const line = await lines.next()
    if (line.done) throw new Error(`${path} ended without an answer`)
    return line.value
  }
  return {
    name: tool,
    flags,
    time: async (times) => Number(await ask(times)),
    checksum: () => ask(0),
    close: () => child.stdin.end(),
  }
}

/** The tool's fastest variant on this very file, which it has read by the time it is returned. */
export async function nativeScanner(
  tool: Tool,
  grammar: Grammar,
  file: string,
  check?: boolean,
): Promise<NativeScanner> {
  const scanners = (await buildScanners(tool, grammar, check)).map((binary) => start(tool, binary, file))
  const best = scanners.map(() => Infinity)
  for (let trial = 0; trial < TRIALS; trial++) {
    for (const [i, scanner] of scanners.entries()) best[i] = Math.min(best[i], await scanner.time(1))
  }
  const winner = scanners[best.indexOf(Math.min(...best))]
  for (const scanner of scanners) if (scanner !== winner) scanner.close()
  return winner
}
