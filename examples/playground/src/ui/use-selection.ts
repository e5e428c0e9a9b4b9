// The selected token of a file. An error or a line takes time to find, and only the user's last wish may set it.

import { useRef, useState } from 'preact/hooks'
import type { Row } from '../lexing/file-rows.js'
import type { Scan } from '../scan.js'
import { number } from './format.js'

export type Wish = { token: number } | { error: number } | { line: number }

export interface Selection {
  token?: { index: number }
  /** Why that is not quite what was wished for. */
  note?: string
}

function forLine(scan: Scan, line: number, row: Row | undefined): Selection {
  const [wanted, last] = [line, scan.progress.value?.lines ?? 1].map(number)
  if (row) return { token: row, note: row.line > line ? `No token starts on line ${wanted}. This is the next.` : '' }
  if (scan.status.value !== 'Done') return { note: `Line ${wanted} is not scanned: the scan stopped at line ${last}.` }
  return { note: `No token starts on or after line ${wanted}. The file ends at line ${last}.` }
}

export function useSelection(scan: Scan): [Selection, (wish: Wish) => void] {
  const [selection, setSelection] = useState<Selection>({})
  const latest = useRef<Wish>(undefined)
  const grant = async (wish: Wish): Promise<void> => {
    const select = (found: Selection): void => {
      if (latest.current === wish) setSelection(found)
    }
    if ('token' in wish) return select({ token: { index: wish.token } })
    if ('error' in wish) return select({ token: (await scan.rows('errors', wish.error, 1))[0] })
    while (latest.current === wish) {
      const wasScanning = scan.status.value === 'Scanning'
      const row = await scan.rowAtLine(wish.line)
      if (row || !wasScanning) return select(forLine(scan, wish.line, row))
      select({ note: `Line ${number(wish.line)} is not scanned yet. It will be selected when it is.` })
      await scan.nextReport
    }
  }
  const onWish = (wish: Wish): void => {
    latest.current = wish
    grant(wish)
  }
  return [selection, onWish]
}
