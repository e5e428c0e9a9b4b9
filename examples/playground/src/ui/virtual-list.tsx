// A list of any length, with only the rows in view loaded.
//
// Browsers limit an element's height to about a million rows. So the scrolling element holds a window of the list, which
// moves when the view nears its edge. That keeps the wheel and touch exact; a slider stands in for the scrollbar.

import type { ComponentChildren, JSX } from 'preact'
import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks'

/** In pixels. */
const ROW = 26
const WINDOW = 20_000
const EDGE = 1000
/** Rows are loaded in multiples of this, and this many beyond the view. */
const PAGE = 16

interface Props<T> {
  label: string
  total: number
  /** The list scrolls to it whenever the object changes. */
  selection: { index: number } | undefined
  onSelect(index: number): void
  /** It may give only the first of the rows, and is then asked again. */
  load(from: number, count: number): Promise<T[]>
  children(row: T): ComponentChildren
}

const clamp = (value: number, most: number): number => Math.max(0, Math.min(value, most))

/** One request at a time, so that a drag across the file does not queue up all that it passed. */
function useRows<T>(load: Props<T>['load'], from: number, count: number): (index: number) => T | undefined {
  const [loaded, setLoaded] = useState({ from: 0, count: 0, rows: [] as T[] })
  const isLoading = useRef(false)
  useEffect(() => {
    if (isLoading.current || (loaded.from === from && loaded.count === count)) return
    isLoading.current = true
    load(from, count).then((rows) => {
      isLoading.current = false
      // No rows at all means that they cannot be read.
      setLoaded({ from, count: rows.length || count, rows })
    })
  })
  return (index) => loaded.rows[index - loaded.from]
}

export function VirtualList<T>({ label, total, selection, onSelect, load, children }: Props<T>): JSX.Element {
  const id = useId()
  const scroller = useRef<HTMLDivElement>(null)
  const [fit, setFit] = useState(1)
  // `top` is the row at the top of the view, with a fraction, and `base` is the window's first row.
  const [{ top, base }, setPlace] = useState({ top: 0, base: 0 })
  const lastTop = Math.max(0, total - fit)

  const scrollTo = (row: number): void => {
    const top = clamp(row, lastTop)
    const isInside = top >= base + EDGE && top <= base + WINDOW - EDGE
    setPlace({ top, base: isInside ? base : clamp(Math.round(top - WINDOW / 2), total - WINDOW) })
  }

  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement
    const observer = new ResizeObserver(() => setFit(element.clientHeight / ROW))
    observer.observe(element)
    return () => observer.disconnect()
  }, [])
  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement
    // Setting it needlessly would stop a smooth scroll.
    if (Math.abs(element.scrollTop - (top - base) * ROW) >= 1) element.scrollTop = (top - base) * ROW
  }, [top, base, fit])
  useLayoutEffect(() => {
    if (!selection) return
    const { index } = selection
    const nearest = Math.min(Math.max(top, index + 1 - fit), index)
    scrollTo(Math.abs(nearest - top) > fit ? index - Math.floor(fit / 2) : nearest)
  }, [selection])

  const from = Math.max(0, (Math.floor(top / PAGE) - 1) * PAGE)
  const count = clamp(total - from, (Math.ceil(fit / PAGE) + 3) * PAGE)
  const rowAt = useRows(load, from, count)

  const onKeyDown = (event: KeyboardEvent): void => {
    const page = Math.max(1, Math.floor(fit) - 1)
    const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: total, Home: -total, Enter: 0 }
    if (!Object.hasOwn(moves, event.key) || !total) return
    event.preventDefault()
    const isInView = selection && selection.index >= top - 1 && selection.index <= top + fit
    const start = isInView ? selection.index : Math.ceil(top) - Number(event.key === 'ArrowDown')
    onSelect(clamp(start + moves[event.key as keyof typeof moves], total - 1))
  }

  return (
    <div class="list">
      <div
        ref={scroller}
        role="listbox"
        tabIndex={0}
        aria-label={label}
        aria-busy={count > 0 && !(rowAt(from) && rowAt(from + count - 1))}
        aria-activedescendant={selection && rowAt(selection.index) ? `${id}-${selection.index}` : undefined}
        onKeyDown={onKeyDown}
        onScroll={(event) => scrollTo(base + event.currentTarget.scrollTop / ROW)}
      >
        <div style={{ height: `${Math.min(total, WINDOW) * ROW}px` }}>
          {Array.from({ length: count }, (_, i) => {
            const index = from + i
            const row = rowAt(index)
            return (
              // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the listbox has the focus
              <div
                key={index}
                id={`${id}-${index}`}
                class="row"
                role="option"
                aria-selected={index === selection?.index}
                aria-posinset={index + 1}
                aria-setsize={total}
                style={{ top: `${(index - base) * ROW}px`, height: `${ROW}px` }}
                onClick={() => onSelect(index)}
              >
                {row && children(row)}
              </div>
            )
          })}
        </div>
      </div>
      <input
        type="range"
        aria-label={`Position in ${label.toLowerCase()}`}
        hidden={!lastTop}
        max={Math.ceil(lastTop)}
        value={Math.round(top)}
        onInput={(event) => scrollTo(event.currentTarget.valueAsNumber)}
      />
    </div>
  )
}
