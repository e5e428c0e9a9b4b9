import { signal } from '@preact/signals'
import type { JSX } from 'preact'
import { type Outcome, Runner } from '../runner.js'
import type { Work } from '../share.js'
import { hasSpecErrors, spec, text } from '../state.js'
import type { RaceApi, RaceResult } from '../workers/race-worker.js'
import { Bars } from './bars.js'
import { once } from './clicks.js'
import { counted, number, roughly, size, speed } from './format.js'

const runner = new Runner<RaceApi>('race-worker.js', 60)
const isRacing = signal(false)
const last = signal<Outcome<RaceResult> & Work>()

async function start(): Promise<void> {
  const work = { spec: spec.value, text: text.value }
  isRacing.value = true
  last.value = undefined
  const outcome = await runner.run((api) => api.race(work.spec, work.text))
  if (outcome) {
    last.value = { ...outcome, ...work }
    stop()
  }
}

/** Ends the worker, so that each race starts cold and its heap is given back. */
function stop(): void {
  runner.cancel()
  isRacing.value = false
}

function Result({ result: { speeds, copies, bytes, tokens, rounds } }: { result: RaceResult }): JSX.Element {
  const [ours, ...peers] = speeds
  const [best] = peers.toSorted((a, b) => b.speed - a.speed)
  const bars = speeds.map((each) => ({
    name: each.name,
    value: each.speed,
    label: speed(each.speed),
    colour: each === ours ? 'purple' : 'grey',
  }))
  return (
    <figure class="result">
      <h3>
        <b>{roughly(ours.speed / best.speed)}×</b> the speed of {best.name}, the faster peer
      </h3>
      <Bars title="Speed" bars={bars} />
      <figcaption>
        The text{copies > 1 && `, ${number(copies)} times over`}: {size(bytes)} and {counted(tokens, 'token')}, the same
        from all three. Medians of {rounds} rounds in this browser. spanlex returns spans, while the peers make an
        object for each token.
      </figcaption>
    </figure>
  )
}

export function RacePanel(): JSX.Element {
  const outcome = last.value
  const isStale = outcome && (outcome.spec !== spec.value || outcome.text !== text.value)
  const hindrance =
    !isRacing.value && (hasSpecErrors.value ? 'The spec has errors.' : !text.value && 'The text is empty.')
  return (
    <>
      {outcome?.failure && (
        <p class="banner" role="alert">
          No result: {outcome.failure}
        </p>
      )}
      {isStale && <p class="banner">The spec or the text has changed since this race.</p>}
      <div class="invitation" aria-live="polite">
        {outcome?.value ? (
          <Result result={outcome.value} />
        ) : (
          <>
            <h3>{isRacing.value ? 'Racing…' : 'Race moo and Chevrotain'}</h3>
            <p>
              The spec is turned into a lexer for each, with its rules in the best order for the current text. All three
              must give the same tokens before any is timed.
            </p>
            {isRacing.value && <progress aria-label="Racing" />}
          </>
        )}
        <button
          key="button"
          type="button"
          class={isRacing.value ? '' : 'primary'}
          disabled={Boolean(hindrance)}
          onClick={once(isRacing.value ? stop : start)}
        >
          {isRacing.value ? 'Stop' : outcome ? 'Race again' : 'Start the race'}
        </button>
        {hindrance && (
          <p role="status" aria-label="Race status">
            There is nothing to race. {hindrance}
          </p>
        )}
      </div>
    </>
  )
}
