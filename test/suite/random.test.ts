import { expect, test } from 'vitest'
import * as spanlex from '../../src/index.js'
import { findFailure, propertiesOf } from '../support/properties.js'

for (const property of propertiesOf(spanlex))
  test(property.name, () => {
    expect(findFailure(property, 1, property.runs)).toBeUndefined()
  })
