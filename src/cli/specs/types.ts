import type { Diagnostic } from '../../contract/spec.js'
import type { Position } from '../../contract/tokens.js'

export type Path = readonly (string | number)[]

/** What was read from a file, not yet checked. */
export interface Reading {
  readonly value: unknown
  /** The faults of the file itself. If there are any, `value` is of no use. */
  readonly errors: readonly (Diagnostic & Position)[]
  /** Where in the file the place of a diagnostic about `value` is. */
  locate(diagnostic: Diagnostic): Position
}
