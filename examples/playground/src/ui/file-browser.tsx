import type { JSX } from 'preact'
import { useState } from 'preact/hooks'
import type { Row } from '../lexing/file-rows.js'
import type { Scan } from '../scan.js'
import { Bars } from './bars.js'
import { ChosenToken } from './chosen-token.js'
import { colourOf } from './colours.js'
import { unitOf } from './encoding.js'
import { number } from './format.js'
import { useSelection } from './use-selection.js'
import { VirtualList } from './virtual-list.js'

const MAX_BARS = 100

function Counts({ types, counts }: { types: readonly string[]; counts: ArrayLike<number> }): JSX.Element {
  const bars = [...types.keys()]
    .filter((kind) => counts[kind] > 0)
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, MAX_BARS)
    .map((kind) => ({
      name: types[kind],
      value: counts[kind],
      label: number(counts[kind]),
      colour: colourOf(types, kind),
    }))
  return <Bars title="Tokens by type" bars={bars} />
}

/** The token amid its line. Every token starts at the same column. */
function Excerpt({ row, colour }: { row: Row; colour: string }): JSX.Element {
  return (
    <span class="excerpt">
      <span class="before">
        <span>{row.before}</span>
      </span>
      <span class="rest">
        <span class={`token ${colour}`}>{row.text}</span>
        {row.after}
      </span>
    </span>
  )
}

export function FileBrowser({ scan }: { scan: Scan }): JSX.Element {
  const [{ token, note }, wish] = useSelection(scan)
  const [error, setError] = useState<{ index: number }>()
  const types = scan.types.value
  const { tokens = 0, errors = 0, counts = [], malformed } = scan.progress.value ?? {}
  const verdict = `A rule matched everywhere${malformed ? ', even where the bytes are malformed' : ''}.`

  const goToError = (index: number): void => {
    setError({ index })
    wish({ error: index })
  }
  const goToLine = (event: SubmitEvent): void => {
    event.preventDefault()
    wish({ line: Number(new FormData(event.target as HTMLFormElement).get('line')) })
  }

  return (
    <div class="browser">
      <section class="counts">
        <header>
          <h4>Tokens by type</h4>
        </header>
        <div class="scroll">
          <Counts types={types} counts={counts} />
        </div>
      </section>
      <section class="errors">
        <header>
          <h4>Errors</h4>
          <output aria-live="off" aria-label="Error count" class={errors ? 'red' : ''}>
            {number(errors)}
          </output>
        </header>
        {errors ? (
          <VirtualList<Row>
            label="Errors"
            total={errors}
            selection={error}
            onSelect={goToError}
            load={(from, count) => scan.rows('errors', from, count)}
          >
            {(row) => (
              <>
                <span class="place">{`${row.line}:${row.col}`}</span>
                <Excerpt row={row} colour="red" />
              </>
            )}
          </VirtualList>
        ) : (
          <p class="none">{scan.status.value === 'Done' ? verdict : 'None so far.'}</p>
        )}
      </section>
      <section class="tokens">
        <header>
          <h4>Tokens</h4>
          {token && <ChosenToken scan={scan} index={token.index} />}
          {note && (
            <span class="note orange" role="status" aria-label="Line status">
              {note}
            </span>
          )}
          <form onSubmit={goToLine}>
            <input name="line" type="number" min={1} required aria-label="Line" placeholder="Line" />
            <button type="submit" disabled={!tokens}>
              Go
            </button>
          </form>
        </header>
        <div class="row heads" aria-hidden="true">
          <span class="place">line:col</span>
          <span class="offset">{unitOf(scan)}</span>
          <span class="type">type</span>
          <span class="excerpt">text</span>
          <span class="stack">mode stack</span>
        </div>
        <VirtualList<Row>
          label="Tokens"
          total={tokens}
          selection={token}
          onSelect={(index) => wish({ token: index })}
          load={(from, count) => scan.rows('tokens', from, count)}
        >
          {(row) => (
            <>
              <span class="place">{`${row.line}:${row.col}`}</span>
              <span class="offset" title={`${row.start}–${row.end}`}>
                {row.start}
              </span>
              <span class={`type ${colourOf(types, row.kind)}`}>{types[row.kind]}</span>
              <Excerpt row={row} colour={colourOf(types, row.kind)} />
              <span class="stack" title={row.stack}>
                <span>{row.stack}</span>
              </span>
            </>
          )}
        </VirtualList>
      </section>
    </div>
  )
}
