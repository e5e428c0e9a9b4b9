// A drawing of an automaton. It is an image, so nothing in it can run; buttons lie over the states that lead on.

import type { JSX } from 'preact'
import { useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks'
import type { Drawing } from '../workers/graph-worker.js'

/** Before any zoom, a picture shrinks to fit the pane only while its labels can be read. */
const LEAST_SCALE = 0.75

export function useObjectUrl(blob: Blob | undefined): string | undefined {
  const url = useMemo(() => blob && URL.createObjectURL(blob), [blob])
  useEffect(() => (url ? () => URL.revokeObjectURL(url) : undefined), [url])
  return url
}

interface Props {
  drawing: Drawing
  name: string
  zoom: number
  onEnter(state: string): void
}

const percent = (fraction: number): string => `${100 * fraction}%`

export function Picture({ drawing: { svg, width, height, doors, origin }, name, zoom, onEnter }: Props): JSX.Element {
  const url = useObjectUrl(svg)
  const frame = useRef<HTMLDivElement>(null)
  // A new picture opens at its first state, and zooming keeps the middle of the view in place.
  const middle = useRef<{ x: number; y: number }>(origin)
  const centre = (): void => {
    const view = frame.current
    const { x, y } = middle.current
    view?.scrollTo(x * view.scrollWidth - view.clientWidth / 2, y * view.scrollHeight - view.clientHeight / 2)
  }
  useLayoutEffect(centre, [zoom])
  const onLoad = (): void => {
    middle.current = origin
    centre()
  }
  const onScroll = ({ currentTarget: view }: { currentTarget: HTMLElement }): void => {
    middle.current = {
      x: (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth,
      y: (view.scrollTop + view.clientHeight / 2) / view.scrollHeight,
    }
  }
  const fitting = `min(100cqw, ${(100 * width) / height}cqh)`
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard
    <div class="drawing" tabIndex={0} ref={frame} onScroll={onScroll}>
      <div class="sheet" style={{ width: `calc(${zoom} * clamp(${LEAST_SCALE * width}px, ${fitting}, ${width}px))` }}>
        <img src={url} alt={name} onLoad={onLoad} />
        {doors.map(({ state, x, y, width, height }) => (
          <button
            key={state}
            type="button"
            aria-label={`Go on from state ${state}`}
            style={{ left: percent(x), top: percent(y), width: percent(width), height: percent(height) }}
            onClick={() => onEnter(state)}
          />
        ))}
      </div>
    </div>
  )
}
