// Finds places in a decoded file where a fresh decoder can start, so that an index can open the file there.
//
// In UTF-16 that is arithmetic. Elsewhere a character may be several bytes, which cannot be told apart by looking back,
// and hosts differ over malformed ones. So the host is asked. A second decoder, the scout, reads from the last known place
// to a candidate and is then flushed: if nothing comes out, no character was cut. Most text spares it the work, since a
// byte below '0' is never the first, nor any other, of a longer character.
//
// ISO-2022-JP also has a state, which its last escape sequence chose. The scout is fed a probe that reads differently in
// each state. The escape that gives the same reading, with the probe, is the primer that puts a decoder in that state.

import { bytesOf, joinBytes, NO_BYTES } from './bytes.js'
import { FILE_START, type HostDecoder, type Restart } from './host-decoder.js'

const ESCAPE = 0x1b
const ESCAPES = ['\x1b(B', '\x1b(J', '\x1b(I', '\x1b$B']
const PROBE = '0\\0\\'
/** Candidates at the end of a write. One of them follows a character, unless all is malformed. */
const TRIES = 8
/** After this many bytes with no place, the scout gives up until the next low byte. */
const MOST_UNSURE = 1 << 20

export class Restarts {
  /** In order. Only the first may be before what is still wanted. */
  private readonly places: Restart[] = [FILE_START]
  /** The bytes since the last place, unless there were too many. */
  private unsure?: Uint8Array = NO_BYTES
  /** By what the probe reads as. */
  private readonly primers?: Map<string, string> = undefined

  constructor(private readonly decoder: HostDecoder) {
    if (decoder.encoding !== 'iso-2022-jp') return
    this.primers = new Map(ESCAPES.map((shift) => [this.scout().decode(bytesOf(shift + PROBE)), shift + PROBE]))
  }

  /** The last place at or before a unit. Earlier ones are forgotten. */
  before(unit: number): Restart {
    const { places } = this
    while (places.length > 1 && places[1].unit <= unit) places.shift()
    return places[0]
  }

  /** Must follow each write to the decoder but the last. */
  follow(): void {
    const { encoding, offset, taken } = this.decoder
    if (!taken.length) return
    if (encoding.startsWith('utf-16')) {
      this.places.push({ byte: 2 * offset, unit: offset, primer: '' })
      return
    }
    const low = this.primers ? -1 : taken.findLastIndex((byte) => byte < 0x30)
    if (low >= 0) this.add(taken.subarray(low + 1), '')
    else if (this.unsure) this.search(joinBytes(this.unsure, taken))
  }

  /** A new one each time: Chromium's decoder keeps the state of ISO-2022-JP through a flush. */
  private scout(): TextDecoder {
    return new TextDecoder(this.decoder.encoding, { ignoreBOM: true })
  }

  private search(bytes: Uint8Array): void {
    const { primer } = this.places[this.places.length - 1]
    for (let cut = bytes.length; cut > Math.max(0, bytes.length - TRIES); cut--) {
      const next = this.primerAfter(primer, bytes.subarray(0, cut))
      if (next === undefined) continue
      this.add(bytes.subarray(cut), next)
      return
    }
    this.unsure = bytes.length > MOST_UNSURE ? undefined : bytes
  }

  /** Undefined if a decoder cannot start after these bytes. */
  private primerAfter(primer: string, bytes: Uint8Array): string | undefined {
    const { primers } = this
    // An escape that comes straight after another is an error, which a primer would hide.
    if (primers && bytes.at(-3) === ESCAPE) return undefined
    const scout = this.scout()
    scout.decode(joinBytes(bytesOf(primer), bytes), { stream: true })
    const reading = scout.decode(bytesOf(primers ? PROBE : ''))
    return primers ? primers.get(reading) : reading ? undefined : ''
  }

  /** Adds the place before `rest`, the bytes that the decoder took last. */
  private add(rest: Uint8Array, primer: string): void {
    const { decoder } = this
    const { length } = this.scout().decode(joinBytes(bytesOf(primer), rest), { stream: true })
    const primed = this.scout().decode(bytesOf(primer)).length
    this.places.push({ byte: decoder.byte - rest.length, unit: decoder.offset - length + primed, primer })
    this.unsure = joinBytes(rest)
  }
}
