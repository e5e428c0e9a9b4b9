// The choice of a file's encoding, and what there is to say about it.

import type { JSX } from 'preact'
import { type Scan, scanFile } from '../scan.js'
import { number } from './format.js'

const UNICODE: Record<string, string> = { 'utf-8': 'UTF-8', 'utf-16le': 'UTF-16LE', 'utf-16be': 'UTF-16BE' }

/** The other encodings that TextDecoder knows, by script. */
const LEGACY: Record<string, string> = {
  'Western European': 'windows-1252 iso-8859-15 macintosh',
  'Other Latin':
    'windows-1250 windows-1254 windows-1257 windows-1258 iso-8859-2 iso-8859-3 iso-8859-4 iso-8859-10 iso-8859-13 iso-8859-14 iso-8859-16',
  Cyrillic: 'windows-1251 koi8-r koi8-u ibm866 iso-8859-5 x-mac-cyrillic',
  Greek: 'windows-1253 iso-8859-7',
  Hebrew: 'windows-1255 iso-8859-8',
  Arabic: 'windows-1256 iso-8859-6',
  Thai: 'windows-874',
  Chinese: 'gbk gb18030 big5',
  Japanese: 'shift_jis euc-jp iso-2022-jp',
  Korean: 'euc-kr',
  'One character for each byte': 'latin1',
}

const nameOf = (encoding: string): string => UNICODE[encoding] ?? encoding

/** What a file's offsets count. Any other encoding is decoded first. */
export function unitOf({ progress }: Scan): string {
  return ['utf-8', 'latin1', undefined].includes(progress.value?.encoding) ? 'byte' : 'character'
}

export function EncodingChoice({ scan }: { scan: Scan }): JSX.Element {
  const found = scan.encoding ? undefined : scan.progress.value?.encoding
  const option = (encoding: string): JSX.Element => (
    <option key={encoding} value={encoding}>
      {nameOf(encoding)}
    </option>
  )
  return (
    <select
      aria-label="Encoding"
      title="Encoding"
      value={scan.encoding ?? ''}
      onChange={(event) => scanFile(scan.file, event.currentTarget.value || undefined)}
    >
      <option value="">{found ? `Auto: ${nameOf(found)}` : 'Auto'}</option>
      {Object.keys(UNICODE).map(option)}
      {Object.entries(LEGACY).map(([script, encodings]) => (
        <optgroup key={script} label={script}>
          {encodings.split(' ').map(option)}
        </optgroup>
      ))}
    </select>
  )
}

export function EncodingWarning({ scan }: { scan: Scan }): JSX.Element | null {
  const { encoding, isGuess, malformed } = scan.progress.value ?? {}
  if (!encoding) return null
  const name = nameOf(encoding)
  const isOverruled = scan.encoding !== undefined && scan.encoding !== encoding
  if (!isOverruled && !isGuess && !malformed) return null
  return (
    <p class="banner" role="status" aria-label="Encoding warning">
      {isOverruled && `The file starts with the byte-order mark of ${name}, so it is read as that. `}
      {isGuess && `The file has no byte-order mark, but looks like ${name} and is read as that. `}
      {malformed &&
        `The file is not valid ${name}, first at line ${number(malformed.line)}, column ${number(malformed.col)}. Such bytes are read as \ufffd. If it has another encoding, choose that. `}
      {malformed && encoding === 'utf-8' && !scan.encoding && (
        <button type="button" onClick={() => scanFile(scan.file, 'windows-1252')}>
          Try windows-1252
        </button>
      )}
    </p>
  )
}
