import type { JSX } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { GraphOptions } from 'spanlex/graph'
import { START } from '../lexing/excerpt.js'
import { nameLabel } from '../lexing/labels.js'
import { type Outcome, Runner } from '../runner.js'
import { checked, hasSpecErrors, spec } from '../state.js'
import type { Drawing, GraphApi } from '../workers/graph-worker.js'
import { number } from './format.js'
import { Picture, useObjectUrl } from './picture.js'

const ZOOM_STEP = 1.5
const MOST_ZOOM_STEPS = 4

type Automaton = NonNullable<GraphOptions['automaton']>

const runner = new Runner<GraphApi>('graph-worker.js', 30)

export function AutomatonPanel({ isShown }: { isShown: boolean }): JSX.Element {
  const [automaton, setAutomaton] = useState<Automaton>('dfa')
  const [chosenMode, setMode] = useState('')
  const [chosenRule, setRule] = useState<string>()
  const [zoomSteps, setZoomSteps] = useState(0)
  const [outcome, setOutcome] = useState<Outcome<Drawing> & { subject: string; from: string }>()
  const source = checked.value?.spec ?? spec.value
  const rulesByMode = checked.value?.value?.rules
  const modes = [...(rulesByMode?.keys() ?? [])]
  const mode = modes.includes(chosenMode) ? chosenMode : modes[0]
  const rules = rulesByMode?.get(mode) ?? []
  const rule = rules.find((name) => name === chosenRule)

  // The states that the reader has gone on from. Their numbers mean nothing in another automaton.
  const subject = JSON.stringify([source, automaton, mode, rule])
  const [walk, setWalk] = useState({ subject, path: [] as string[] })
  const path = walk.subject === subject ? walk.path : []
  const from = path.at(-1) ?? START

  useEffect(() => {
    if (!isShown || mode === undefined) return
    runner
      .run((api) => api.draw(source, { automaton, mode, rule }, from))
      .then((result) => {
        if (result) setOutcome({ ...result, subject, from })
      })
  }, [isShown, subject, from])

  const isBusy = isShown && mode !== undefined && (outcome?.subject !== subject || outcome.from !== from)
  const drawing = mode === undefined ? undefined : outcome?.value
  // The picture may stay while the next is drawn, but it must not be saved under the next one's name.
  const dot = useObjectUrl(source === spec.value && outcome?.subject === subject ? drawing?.dot : undefined)
  const failure = hasSpecErrors.value
    ? 'the spec has errors'
    : (checked.value?.failure ?? (!isBusy && outcome?.failure))
  return (
    <>
      <div class="toolbar">
        <select
          aria-label="Automaton"
          value={automaton}
          onChange={(event) => setAutomaton(event.currentTarget.value as Automaton)}
        >
          <option value="dfa">Minimal DFA</option>
          <option value="nfa">NFA</option>
        </select>
        {modes.length > 1 && (
          <label>
            Mode
            <select value={mode} onChange={(event) => setMode(event.currentTarget.value)}>
              {modes.map((name) => (
                <option key={name} value={name}>
                  {nameLabel(name)}
                </option>
              ))}
            </select>
          </label>
        )}
        <label>
          Rule
          <select value={rule ?? ''} onChange={(event) => setRule(rules[event.currentTarget.selectedIndex - 1])}>
            <option value="">All rules</option>
            {rules.map((name) => (
              <option key={name} value={name}>
                {nameLabel(name)}
              </option>
            ))}
          </select>
        </label>
        <div class="buttons">
          <button
            type="button"
            aria-label="Zoom out"
            disabled={zoomSteps <= -MOST_ZOOM_STEPS}
            onClick={() => setZoomSteps(zoomSteps - 1)}
          >
            −
          </button>
          <button
            type="button"
            aria-label="Zoom in"
            disabled={zoomSteps >= MOST_ZOOM_STEPS}
            onClick={() => setZoomSteps(zoomSteps + 1)}
          >
            +
          </button>
          {dot ? (
            <a class="button" href={dot} download={`${automaton}.dot`}>
              Save DOT
            </a>
          ) : (
            <button type="button" disabled>
              Save DOT
            </button>
          )}
        </div>
      </div>
      {failure && (
        <p class="banner" role="alert">
          Nothing to draw: {failure}
        </p>
      )}
      {drawing && (
        <Picture
          drawing={drawing}
          name={`The ${automaton.toUpperCase()} of ${rule === undefined ? '' : `rule ${rule} in `}mode ${mode}`}
          zoom={ZOOM_STEP ** zoomSteps}
          onEnter={(state) => isBusy || setWalk({ subject, path: [...path, state] })}
        />
      )}
      <div class="status foot" role="status" aria-label="Drawing status" aria-busy={isBusy}>
        {isBusy && 'Drawing…'}
        {!isBusy && drawing && (
          <span>
            States: {drawing.shown < drawing.states && `${number(drawing.shown)} of `}
            {number(drawing.states)}.{drawing.doors.length > 0 && ' Click a shaded state to go on from it'}
            {drawing.doors.length > 0 && (rule === undefined && rules.length > 1 ? ', or choose one rule.' : '.')}
          </span>
        )}
        {path.length > 0 && (
          <button type="button" class="end" onClick={() => setWalk({ subject, path: path.slice(0, -1) })}>
            Back
          </button>
        )}
      </div>
    </>
  )
}
