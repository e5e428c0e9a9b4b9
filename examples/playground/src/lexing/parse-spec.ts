import type { Spec } from 'spanlex'

/** A spec is only ever data. The library validates it. */
export function parseSpec(source: string): Spec {
  return JSON.parse(source)
}
