// In full, what the columns of the selected token may cut short.

import type { JSX } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import type { Row } from '../lexing/file-rows.js'
import type { Scan } from '../scan.js'
import { unitOf } from './encoding.js'
import { number } from './format.js'
import { useObjectUrl } from './picture.js'

/** In characters. The browser takes long to lay out more. */
const MOST_SHOWN = 100_000

/** Undefined until the answer for these very `keys` has come. */
function useAnswer<T>(ask: () => Promise<T | undefined>, keys: unknown[]): T | undefined {
  const [answer, setAnswer] = useState<T>()
  useEffect(() => {
    let isCurrent = true
    setAnswer(undefined)
    ask().then((value) => isCurrent && setAnswer(value))
    return () => {
      isCurrent = false
    }
  }, keys)
  return answer
}

function WholeText({ scan, row, onClose }: { scan: Scan; row: Row; onClose(): void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current?.showModal(), [])
  const whole = useAnswer(async () => {
    const text = await scan.text(row)
    if (text === undefined) return onClose() as undefined
    return { text, blob: new Blob([text], { type: 'text/plain' }) }
  }, [scan, row])
  const url = useObjectUrl(whole?.blob)
  return (
    <dialog ref={dialog} aria-label="Whole text" onClose={onClose}>
      <form method="dialog" class="buttons">
        <h4>
          {scan.types.value[row.kind]} at {row.line}:{row.col}
        </h4>
        {url && (
          <a class="button" href={url} download="token.txt">
            Save
          </a>
        )}
        <button type="submit">Close</button>
      </form>
      {whole && whole.text.length > MOST_SHOWN && (
        <p>
          These are the first {number(MOST_SHOWN)} of {number(whole.text.length)} characters. Save gives them all.
        </p>
      )}
      {whole ? <pre>{whole.text.slice(0, MOST_SHOWN)}</pre> : <p>Reading…</p>}
    </dialog>
  )
}

export function ChosenToken({ scan, index }: { scan: Scan; index: number }): JSX.Element {
  const [shown, setShown] = useState<Row>()
  const row = useAnswer(async () => (await scan.rows('tokens', index, 1))[0], [scan, index])
  return (
    <>
      <button type="button" disabled={!row} onClick={() => setShown(row)}>
        Whole text
      </button>
      <span class="chosen">{row && `${unitOf(scan)}s ${row.start}–${row.end} in ${row.stack}`}</span>
      {shown && <WholeText scan={scan} row={shown} onClose={() => setShown(undefined)} />}
    </>
  )
}
