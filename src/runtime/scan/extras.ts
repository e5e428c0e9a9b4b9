import { extras } from '../core/extras.js'
import { sifter } from '../core/sifter.js'
import { teachUntil } from '../core/until.js'
import { readDecimal } from '../text/decimal.js'

/** Lets every scan from now on use them. A bundle that calls this carries their code. */
export function bringExtras(): void {
  extras.sifter = sifter
  extras.teachUntil = teachUntil
  extras.readDecimal = readDecimal
}
