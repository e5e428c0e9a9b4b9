import type { JSX } from 'preact'
import { UNREADABLE } from '../lexing/file-faults.js'
import { closeFile, repeatedFile, type Scan, scan, scanFile } from '../scan.js'
import { spec, text } from '../state.js'
import { once } from './clicks.js'
import { EncodingChoice, EncodingWarning } from './encoding.js'
import { FileAdvice } from './file-advice.js'
import { FileBrowser } from './file-browser.js'
import { chooseFile } from './file-input.js'
import { number, roughly, size, speed } from './format.js'

/** In bytes. The time for less is that of starting. */
const LEAST_TIMED = 1e6

function Invitation(): JSX.Element {
  return (
    <div class="invitation drop-zone">
      <h3>Drop a file of any size</h3>
      <p>It streams through a worker and never leaves this computer. Then browse every token in it.</p>
      <div class="buttons">
        <button type="button" class="primary" onClick={chooseFile}>
          Choose a file
        </button>
        <button type="button" disabled={!text.value} onClick={() => scanFile(repeatedFile(text.value, 1e9))}>
          Repeat the text to 1 GB
        </button>
      </div>
    </div>
  )
}

function Summary({ scan }: { scan: Scan }): JSX.Element {
  const { file } = scan
  const status = scan.status.value
  const { bytes = 0, milliseconds = 0, tokens = 0, openModes } = scan.progress.value ?? {}
  const share = status === 'Done' ? 1 : bytes / (file.size || 1)
  const figures = {
    Read: size(bytes),
    Speed: bytes >= LEAST_TIMED ? speed((1000 * bytes) / milliseconds) : '–',
    Time: `${roughly(milliseconds / 1000)} s`,
    Tokens: number(tokens),
  }
  return (
    <div class="summary">
      <div class="title">
        <h3>{file.name}</h3>
        <span>{size(file.size)}</span>
        <b role="status" aria-label="Scan status" class={status.toLowerCase()}>
          {status}
        </b>
        <div class="buttons">
          <EncodingChoice scan={scan} />
          <button
            type="button"
            onClick={once(() => (status === 'Scanning' ? scan.cancel() : scanFile(file, scan.encoding)))}
          >
            {status === 'Scanning' ? 'Cancel' : 'Scan again'}
          </button>
          <button type="button" onClick={closeFile}>
            Close
          </button>
        </div>
      </div>
      <progress aria-label="Scan progress" value={share} />
      <dl>
        {Object.entries(figures).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      {status === 'Done' && openModes && <p class="orange">The file ends with modes still open: {openModes}</p>}
    </div>
  )
}

export function FilePanel(): JSX.Element {
  const open = scan.value
  if (!open) return <Invitation />
  return (
    <>
      {open.failure.value && (
        <p class="banner" role="alert">
          {open.failure.value}{' '}
          {open.failure.value === UNREADABLE && (
            <button type="button" onClick={chooseFile}>
              Open it again
            </button>
          )}
        </p>
      )}
      {open.spec !== spec.value && <p class="banner">The spec has changed. Scan again to use it.</p>}
      {open.spec === spec.value && <FileAdvice scan={open} />}
      <EncodingWarning scan={open} />
      <Summary scan={open} />
      <FileBrowser key={open.id} scan={open} />
    </>
  )
}
