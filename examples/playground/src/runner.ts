// All that depends on a spec runs in a worker that can be ended, since a spec can take any time.

import { type Remote, wrap } from 'comlink'
import { messageOf } from './lexing/labels.js'

/** How long a job may still run once a newer one waits. Most finish, which saves starting a worker. */
const GRACE_MS = 500

export type Outcome<T> = { value: T; failure?: undefined } | { value?: undefined; failure: string }

export class Thread<Api> {
  private readonly worker: Worker
  private readonly api: Remote<Api>
  private readonly pending = new Set<(outcome: Outcome<never>) => void>()
  private ending?: Outcome<never>

  constructor(script: string) {
    this.worker = new Worker(script, { type: 'module' })
    this.worker.onerror = (event) => this.end({ failure: event.message ?? `${script} could not be loaded` })
    this.api = wrap<Api>(this.worker)
  }

  get hasEnded(): boolean {
    return this.ending !== undefined
  }

  /** Never rejects. A job that takes more than `seconds` ends the thread. */
  run<T>(job: (api: Remote<Api>) => Promise<T>, seconds: number): Promise<Outcome<T>> {
    if (this.ending) return Promise.resolve(this.ending)
    return new Promise((resolve) => {
      const timeout = { failure: `it was stopped after ${seconds} seconds` }
      const timer = setTimeout(() => this.end(timeout), 1000 * seconds)
      const settle = (outcome: Outcome<T>): void => {
        clearTimeout(timer)
        this.pending.delete(settle)
        resolve(outcome)
      }
      this.pending.add(settle)
      job(this.api).then(
        (value) => settle({ value }),
        (error) => settle({ failure: messageOf(error) }),
      )
    })
  }

  end(outcome: Outcome<never> = { failure: 'it was stopped' }): void {
    this.ending ??= outcome
    this.worker.terminate()
    for (const settle of this.pending) settle(outcome)
  }
}

/** Runs jobs of which only the newest matters. The worker is loaded for the first. */
export class Runner<Api> {
  private thread?: Thread<Api>
  private running?: Promise<unknown>
  private turn = 0

  constructor(
    private readonly script: string,
    private readonly seconds: number,
  ) {}

  /** Gives `undefined` if a newer job or `cancel` came first. */
  async run<T>(job: (api: Remote<Api>) => Promise<T>): Promise<Outcome<T> | undefined> {
    const turn = ++this.turn
    const timer = setTimeout(() => this.thread?.end(), GRACE_MS)
    await this.running
    clearTimeout(timer)
    if (turn !== this.turn) return undefined
    if (!this.thread || this.thread.hasEnded) this.thread = new Thread(this.script)
    const running = this.thread.run(job, this.seconds)
    this.running = running
    const outcome = await running
    return turn === this.turn ? outcome : undefined
  }

  cancel(): void {
    this.turn++
    this.thread?.end()
  }
}
