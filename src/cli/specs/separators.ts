// Warns of a table that is read with the shipped spec for another separator.

import { headOf } from '../io/input.js'
import { tell } from '../io/messages.js'
import { GLANCE, otherDialect } from './dialects.js'
import { shippedFile } from './shipped.js'

export function warnOfSeparator(spec: string, file: string): void {
  const other = shippedFile(spec) && otherDialect(spec, () => headOf(file, GLANCE)?.toString('latin1') ?? '')
  if (other) tell('warning', { file }, `${other.reason}; if they separate its fields, use the spec ${other.spec}`)
}
