// Starting the core, and what each failure is blamed on. test/browser has the refusals of real hosts.

import { afterEach, describe, expect, test, vi } from 'vitest'

const real = WebAssembly

/** A copy of the core's module that has not started, on a host whose WebAssembly differs by these members. */
function onHost(changes) {
  vi.resetModules()
  vi.stubGlobal('WebAssembly', changes && Object.setPrototypeOf(changes, real))
  return import('../../../src/runtime/core/core.js')
}

function refusing(error: Error, constructorName: string, functionName: string) {
  const construct = () => {
    throw error
  }
  return { [constructorName]: new Proxy(real[constructorName], { construct }), [functionName]: async () => construct() }
}

afterEach(() => vi.unstubAllGlobals())

describe.each(['getCore', 'startCore'])('%s', (name) => {
  const failure = async (changes) => {
    const start = (await onHost(changes))[name]
    return (async () => start())().catch((error) => error)
  }

  test('names a missing WebAssembly', async () => {
    expect((await failure(undefined)).message).toMatch(/needs WebAssembly, which is missing/)
  })

  test('names a missing SIMD, even if the size is refused first', async () => {
    const cause = new RangeError('WebAssembly.Compile is disallowed on the main thread')
    expect(await failure({ ...refusing(cause, 'Module', 'compile'), validate: () => false })).toMatchObject({
      message: expect.stringMatching(/needs WebAssembly SIMD/),
      cause,
    })
  })

  test('blames a lack of memory on nothing else', async () => {
    const error = new RangeError('WebAssembly.Instance(): Out of memory: Cannot allocate Wasm memory for new instance')
    expect(await failure(refusing(error, 'Instance', 'instantiate'))).toBe(error)
  })
})

test('a core that starts while startCore waits is the one that stays', async () => {
  const { getCore, startCore } = await onHost({})
  const starting = [startCore(), startCore()]
  const core = getCore()
  await Promise.all(starting)
  await startCore()
  expect(getCore() === core).toBe(true)
})
