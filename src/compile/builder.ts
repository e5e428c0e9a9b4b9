// Paces the building of a spec's last automaton.
//
// The time that the core spends on the lazy automaton earns time for building, which is spent in slices between windows.
// So a short job builds nothing, a job that the lazy engine is slow at leaves it soon, no scan pauses for long, and a spec
// that has no dense table loses only a share of its time in finding that out.

import { finish, type Work } from '../automata/work.js'
import { LazySession } from '../runtime/scan/scanner.js'
import type { Builder } from '../runtime/tokens/program.js'
import type { Automaton } from '../table/types.js'

/** The time that is earned by the core's. A caller spends at least as long again on the tokens. */
const SHARE = 2
// These are in milliseconds.
const SLICE = 4
/** What a process's first scan earns only because the host is compiling the core. */
const WARM_UP = 8
/** Some hosts stop the clock while a script runs. So a unit of input earns this much anyway, and a step costs this much. */
const UNIT_TIME = 2.5e-7
const STEP_TIME = 0.002

export class PacedBuilder implements Builder {
  last?: Automaton
  private running?: Work<Automaton>
  /** What has been earned and not spent. */
  private credit = -WARM_UP

  constructor(private readonly begin: () => Work<Automaton>) {}

  openSession(...settings: ConstructorParameters<typeof LazySession>): LazySession {
    const session = new LazySession(...settings)
    session.builder = this
    return session
  }

  earn(time: number): void {
    if (time > 0) this.credit += SHARE * time
  }

  work(units: number): Automaton | undefined {
    this.credit += UNIT_TIME * units
    if (this.last || this.credit < SLICE) return this.last
    const work = this.take()
    const start = Date.now()
    let step = work.next()
    for (let left = SLICE / STEP_TIME; !step.done && left && Date.now() - start < SLICE; left--) step = work.next()
    this.credit -= Math.max(Date.now() - start, SLICE)
    if (step.done) this.last = step.value
    else this.running = work
    return this.last
  }

  finish(): Automaton {
    this.last ??= finish(this.take())
    return this.last
  }

  /** Work that throws is not put back, and so is begun again. */
  private take(): Work<Automaton> {
    const work = this.running ?? this.begin()
    this.running = undefined
    return work
  }
}
