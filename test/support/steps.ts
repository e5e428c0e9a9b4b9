// Counts the steps that the library takes, the same on any machine: the loops and calls of the core, the blocks of its
// JavaScript, and the units that it has the host copy or decode. V8 counts blocks only in a function that first runs after
// this module has loaded.

import { readFileSync } from 'node:fs'
import { Session } from 'node:inspector/promises'
import binaryen from 'assemblyscript/binaryen'
import { expect } from 'vitest'
import { IS_FULL } from './effort.js'

const inspector = new Session()
inspector.connect()
await inspector.post('Profiler.enable')
await inspector.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true })

/** Binaryen's pass calls an import at each loop and function. Here that becomes a function that adds to `steps`. */
function countingCore() {
  const core = binaryen.readBinary(readFileSync('dist/core.wasm'))
  core.setFeatures(binaryen.Features.All)
  core.runPasses(['log-execution'])
  core.removeFunction('log_execution')
  core.addGlobal('steps', binaryen.f64, true, core.f64.const(0))
  core.addGlobalExport('steps', 'steps')
  const add = core.global.set('steps', core.f64.add(core.global.get('steps', binaryen.f64), core.f64.const(1)))
  core.addFunction('log_execution', binaryen.i32, binaryen.none, [], add)
  return new WebAssembly.Module(core.emitBinary())
}

const { getCore, useCore } = await import('../../src/runtime/core/core.js')
useCore(countingCore())

/** The host moves about this many units in the time of a step. */
const UNITS_PER_STEP = 16
let hostUnits = 0

for (const [{ prototype }, name, unitsOf] of [
  [Uint8Array, 'set', (_, from) => from.length],
  [Uint8Array, 'slice', (copy) => copy.length],
  [TextDecoder, 'decode', (text) => text.length],
  [Buffer, 'write', (length) => length],
]) {
  const method = prototype[name]
  prototype[name] = function (...args) {
    const result = method.apply(this, args)
    hostUnits += unitsOf(result, args[0])
    return result
  }
}

/** Since the last call. */
async function takeSteps() {
  const { result } = await inspector.post('Profiler.takePreciseCoverage')
  const own = result.filter(({ url }) => /\/src\//.test(url) && !url.includes('node_modules'))
  const blocks = own.flatMap(({ functions }) => functions.flatMap(({ ranges }) => ranges))
  const { steps } = getCore().call
  const sum = blocks.reduce((sum, { count }) => sum + count, steps.value + hostUnits / UNITS_PER_STEP)
  steps.value = hostUnits = 0
  return sum
}

const MOST_GROWTH = 6

/** Four times the size takes 4 times the steps if the work is linear, and 16 times if it is quadratic. */
export async function expectLinear(work: (size: number) => void, size = IS_FULL ? 75_000 : 6000) {
  const stepsAt = async (size: number) => {
    await takeSteps()
    work(size)
    return takeSteps()
  }
  const [small, large] = [await stepsAt(size), await stepsAt(4 * size)]
  // Work that is done once, such as tuning, may fall between the two sizes. Quadratic work goes on growing.
  const growth = large / small < MOST_GROWTH ? large / small : (await stepsAt(16 * size)) / large
  expect(growth, 'the growth in steps at four times the size').toBeLessThan(MOST_GROWTH)
}
