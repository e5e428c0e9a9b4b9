// One line of progress on a terminal, for work that takes long.

import { showStatus } from './messages.js'
import { label } from './terminal.js'

const FIRST_DELAY_MS = 500
const INTERVAL_MS = 100

function megabytes(bytes: number): string {
  return (bytes / 1e6).toFixed(1)
}

export class Progress {
  private due = performance.now() + FIRST_DELAY_MS

  constructor(private readonly isOn: boolean) {}

  /** `size` is Infinity for a pipe. */
  update(name: string, bytesRead: number, size: number): void {
    if (!this.isOn || performance.now() < this.due) return
    this.due = performance.now() + INTERVAL_MS
    const share =
      size && size < Infinity
        ? ` of ${megabytes(size)} MB (${Math.floor((100 * bytesRead) / Math.max(size, bytesRead))}%)`
        : ' MB'
    showStatus(`${megabytes(bytesRead)}${share}  ${label(name)}`)
  }
}
