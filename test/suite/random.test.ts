import { expect, test } from 'vitest'
import * as spanlex from '../../src/index.js'
import { Callers } from '../../src/table/callers.js'
import { OpenFuser } from '../../src/table/open.js'
import { ResidentTable } from '../../src/table/resident.js'
import { share } from '../support/effort.js'
import { findFailure, propertiesOf } from '../support/properties.js'

const reached = new Set()

/** Notes what `describe` makes of each call of a method. A mock would keep every argument alive. */
function watch({ prototype }, name, describe) {
  const method = prototype[name]
  prototype[name] = function (...args) {
    const result = method.apply(this, args)
    if (result !== false) reached.add(describe(...args))
    return result
  }
}

watch(ResidentTable, 'addPairs', () => 'pairs')
watch(Callers, 'haveImproved', () => 'callers')
watch(OpenFuser, 'number', ({ stray, slots }) =>
  stray ? 'hunt' : slots.some(({ isTest }) => isTest) ? 'test' : 'fork',
)

const properties = propertiesOf(spanlex)

for (const property of properties)
  test(property.name, () => {
    expect(findFailure(property, 1, share(property.runs))).toBeUndefined()
  })

test('one property reaches every kind of tuning', () => {
  const property = properties.find(({ name }) => name.includes('tuned in every way'))
  reached.clear()
  expect(findFailure(property, 1, 2)).toBeUndefined()
  expect([...reached].sort()).toEqual(['callers', 'fork', 'hunt', 'pairs', 'test'])
})
