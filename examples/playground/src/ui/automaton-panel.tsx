import type { JSX } from 'preact'
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks'
import { type Outcome, Runner } from '../runner.js'
import { checked, hasSpecErrors, spec } from '../state.js'
import type { Automaton, Drawing, GraphApi } from '../workers/graph-worker.js'
import { counted, size } from './format.js'

const ZOOM_STEP = 2

const runner = new Runner<GraphApi>('graph-worker.js', 30)

function useObjectUrl(blob: Blob | undefined): string | undefined {
  const url = useMemo(() => blob && URL.createObjectURL(blob), [blob])
  useEffect(() => (url ? () => URL.revokeObjectURL(url) : undefined), [url])
  return url
}

export function AutomatonPanel({ isShown }: { isShown: boolean }): JSX.Element {
  const [automaton, setAutomaton] = useState<Automaton>('dfa')
  const [chosenMode, setMode] = useState('')
  const [zoom, setZoom] = useState(1)
  const [outcome, setOutcome] = useState<Outcome<Drawing>>()
  const [isBusy, setBusy] = useState(false)
  const source = checked.value?.spec ?? spec.value
  const modes = checked.value?.value?.modes ?? []
  const mode = modes.includes(chosenMode) ? chosenMode : modes[0]

  useEffect(() => {
    if (!isShown || mode === undefined) return
    setBusy(true)
    runner
      .run((api) => api.draw(source, automaton, mode))
      .then((result) => {
        if (!result) return
        setOutcome(result)
        setBusy(false)
      })
  }, [isShown, source, automaton, mode])

  // Zooming keeps the middle of the view in place.
  const frame = useRef<HTMLDivElement>(null)
  const middle = useRef({ x: 0.5, y: 0.5 })
  const zoomBy = (factor: number): void => {
    if (!frame.current) return
    const { scrollLeft, scrollTop, clientWidth, clientHeight, scrollWidth, scrollHeight } = frame.current
    middle.current = {
      x: (scrollLeft + clientWidth / 2) / scrollWidth,
      y: (scrollTop + clientHeight / 2) / scrollHeight,
    }
    setZoom(zoom * factor)
  }
  useLayoutEffect(() => {
    const view = frame.current
    const { x, y } = middle.current
    view?.scrollTo(x * view.scrollWidth - view.clientWidth / 2, y * view.scrollHeight - view.clientHeight / 2)
  }, [zoom])

  const drawing = mode === undefined ? undefined : outcome?.value
  const svg = useObjectUrl(drawing?.svg)
  const dot = useObjectUrl(drawing?.dot)
  const failure = hasSpecErrors.value ? 'the spec has errors' : (checked.value?.failure ?? outcome?.failure)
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
                  {name.slice(0, 60)}
                </option>
              ))}
            </select>
          </label>
        )}
        <span role="status">{isBusy && 'Drawing…'}</span>
        <div class="buttons">
          <button type="button" aria-label="Zoom out" disabled={zoom <= 1} onClick={() => zoomBy(1 / ZOOM_STEP)}>
            −
          </button>
          <button type="button" aria-label="Zoom in" disabled={zoom > 25} onClick={() => zoomBy(ZOOM_STEP)}>
            +
          </button>
          {dot && (
            <a class="button" href={dot} download={`${automaton}.dot`}>
              Save DOT
            </a>
          )}
        </div>
      </div>
      {failure && (
        <p class="banner" role="alert">
          Nothing to draw: {failure}
        </p>
      )}
      {drawing && !svg && (
        <div class="invitation">
          <h3>Too large to draw here</h3>
          <p>
            It has {counted(drawing.edges, 'edge')} in {size(drawing.dot.size)} of DOT. Try fewer rules, or save the DOT
            file for Graphviz.
          </p>
        </div>
      )}
      {svg && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard
        <div class="drawing" tabIndex={0} ref={frame}>
          <img
            src={svg}
            alt={`The ${automaton.toUpperCase()} of mode ${mode}`}
            class={zoom > 1 ? 'zoomed' : ''}
            style={{ width: `${100 * zoom}%`, height: `${100 * zoom}%` }}
          />
        </div>
      )}
    </>
  )
}
