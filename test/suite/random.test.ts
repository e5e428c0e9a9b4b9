import { expect, test } from 'vitest'
import * as spanlex from '../../src/index.js'
import { Callers } from '../../src/table/callers.js'
import { OpenFuser } from '../../src/table/open.js'
import { ResidentTable } from '../../src/table/resident.js'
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

for (const property of propertiesOf(spanlex))
  test(property.name, () => {
    expect(findFailure(property, 1, property.runs)).toBeUndefined()
  })

test('the properties above reach every kind of tuning', () => {
  expect([...reached].sort()).toEqual(['callers', 'fork', 'hunt', 'pairs', 'test'])
})
