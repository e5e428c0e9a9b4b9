// Timing, for Node and the playground alike. Contenders take turns within each round, so that drift in the machine's
// speed falls on all of them, and the order rotates, so that none always runs in the wake of the same other one.

export interface Contender {
  name: string
  /** Does the work `times` times and returns the milliseconds that took. */
  time(times: number): number | Promise<number>
  /** Does the work once, untimed, and sums up the result. Absent where there is no result to compare. */
  checksum?(): string | Promise<string>
}

/** Milliseconds for one run. */
export interface Timing {
  median: number
  /** Half the interquartile range, as a share of the median. */
  spread: number
  samples: number[]
}

export type Timings = Record<string, Timing>

export interface RaceOptions {
  rounds: number
  /** Collect before each sample, so that nobody pays for another's garbage. */
  collect?: boolean
  /** Only the checksums matter: each contender then runs once, and its time means nothing. */
  check?: boolean
  /** A run takes seconds, so it needs no warm-up. */
  long?: boolean
}

export class Mismatch extends Error {}

const WARM_UP_MS = 100
const SAMPLE_MS = 25

/** Results are stored here so that the compiler cannot drop the work that made them. */
export const sink: { last: unknown } = { last: undefined }

export function contender(name: string, run: () => unknown, checksum?: Contender['checksum']): Contender {
  const time = (times: number): number => {
    const start = performance.now()
    for (let i = 0; i < times; i++) sink.last = run()
    const elapsed = performance.now() - start
    sink.last = undefined
    return elapsed
  }
  return { name, time, checksum }
}

export function asyncContender(name: string, run: () => Promise<unknown>, checksum?: Contender['checksum']): Contender {
  const time = async (times: number): Promise<number> => {
    const start = performance.now()
    for (let i = 0; i < times; i++) await run()
    return performance.now() - start
  }
  return { name, time, checksum }
}

/** A contender whose timed work is to find the answer, which `describe` turns into its checksum. */
export function answering<T>(
  name: string,
  run: () => T | Promise<T>,
  describe: (answer: T) => string = String,
): Contender {
  return asyncContender(
    name,
    async () => run(),
    async () => describe(await run()),
  )
}

/** Throws a Mismatch unless all checksums agree. */
export async function verify(contenders: Pick<Contender, 'name' | 'checksum'>[]): Promise<void> {
  const sums = new Map<string, string>()
  for (const each of contenders) if (each.checksum) sums.set(each.name, await each.checksum())
  if (new Set(sums.values()).size <= 1) return
  throw new Mismatch(`the results differ\n${[...sums].map(([name, sum]) => `  ${name}: ${sum}`).join('\n')}`)
}

/** Returns how many runs fill one sample. */
async function warmUp(each: Contender): Promise<number> {
  // A first run can pay one-off costs that would use up the warm-up. A checksum has already made that run.
  if (!each.checksum) await each.time(1)
  for (let times = 1, total = 0; ; times *= 2) {
    const elapsed = await each.time(times)
    total += elapsed
    if (total >= WARM_UP_MS) return Math.ceil((SAMPLE_MS * times) / elapsed)
  }
}

function summarize(samples: number[]): Timing {
  const sorted = samples.toSorted((a, b) => a - b)
  const quantile = (share: number): number => {
    const at = share * (sorted.length - 1)
    return sorted[Math.floor(at)] + (sorted[Math.ceil(at)] - sorted[Math.floor(at)]) * (at % 1)
  }
  const median = quantile(0.5)
  return { median, spread: (quantile(0.75) - quantile(0.25)) / 2 / median, samples }
}

/** Throws a Mismatch, before any timing, unless all checksums agree. */
export async function race(contenders: Contender[], options: RaceOptions): Promise<Timings> {
  await verify(contenders)
  const entries: { each: Contender; times: number; samples: number[] }[] = []
  for (const each of contenders) {
    entries.push({ each, times: options.check || options.long ? 1 : await warmUp(each), samples: [] })
  }
  for (let round = 0; round < (options.check ? 1 : options.rounds); round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const { each, times, samples } = entries[(round + turn) % entries.length]
      if (options.collect) globalThis.gc?.()
      samples.push((await each.time(times)) / times)
    }
  }
  return Object.fromEntries(entries.map(({ each, samples }) => [each.name, summarize(samples)]))
}
