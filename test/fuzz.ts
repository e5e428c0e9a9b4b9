// npm run fuzz -- SEED [SECONDS]
// Runs the random properties of the test suite in rounds, every configuration against the RegExp oracle.
// Round r uses the seed SEED + r, so a failure comes back in the first round of the seed that is printed with it.

import * as spanlex from '../src/index.js'
import { findFailure, propertiesOf } from './support/properties.js'

const [firstSeed, seconds = 600, ...extra] = process.argv.slice(2).map(Number)
if (!Number.isSafeInteger(firstSeed) || !(seconds > 0) || extra.length > 0) {
  console.error('usage: npm run fuzz -- SEED [SECONDS]\nSEED is a whole number. SECONDS is 600 unless given.')
  process.exit(2)
}

const properties = propertiesOf(spanlex)
const began = performance.now()
const elapsed = () => (performance.now() - began) / 1000
let specs = 0

for (let seed = firstSeed; elapsed() < seconds; seed++) {
  for (const property of properties) {
    const failure = findFailure(property, seed, property.runs)
    if (failure) {
      console.error(`FAILED: ${property.name}\n${failure}\nTo see it again: npm run fuzz -- ${seed} 1`)
      process.exit(1)
    }
    specs += property.runs
  }
  console.log(`seed ${seed} passed: ${specs} specs in ${elapsed().toFixed(0)} s`)
}
