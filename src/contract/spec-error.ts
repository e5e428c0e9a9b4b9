// Apart from the other errors, so that a bundle with no compiler can leave it out.

import { brand } from './errors.js'
import type { Diagnostic } from './spec.js'

/** A spec that cannot be compiled. `diagnostics` holds all of its errors. */
export class SpecError extends Error {
  override readonly name = 'SpecError'

  constructor(readonly diagnostics: Diagnostic[]) {
    super(
      diagnostics
        .map(({ mode, rule, message }) => {
          const place = [mode !== undefined && `mode "${mode}"`, rule !== undefined && `rule "${rule}"`]
          return [place.filter(Boolean).join(', '), message].filter(Boolean).join(': ')
        })
        .join('\n'),
    )
  }

  static {
    brand(SpecError, 'SpecError')
  }
}
