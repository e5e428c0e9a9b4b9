import { sifter } from '../core/sifter.js'
import { sifting } from '../core/sifting.js'

/** Lets every search from now on use its sieve. A bundle that calls this carries the code for that. */
export function bringSifter(): void {
  sifting.sifter = sifter
}
