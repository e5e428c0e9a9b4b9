// The arena holds 64 tenants of this size. A miss is a table that has to be written again.

import { beforeEach, expect, test, vi } from 'vitest'

const SIZE = 1 << 18
const core = { bytes: { length: Infinity } }
let arena: typeof import('../../../src/runtime/core/arena.js')

beforeEach(async () => {
  vi.resetModules()
  arena = await import('../../../src/runtime/core/arena.js')
})

const tenants = (count) => Array.from({ length: count }, () => new arena.Tenant())

function use(tenant, size = SIZE) {
  const isMiss = !tenant.isHoused
  if (isMiss) tenant.address = arena.allot(core, tenant, size)
  arena.visit(tenant)
  return isMiss
}

const missesOf = (round) => round.filter((tenant) => use(tenant)).length

test.each([64, 65, 70, 96, 128])('a strict round of %i misses about as often as it has too many', (count) => {
  const round = tenants(count)
  for (let turn = 0; turn < 3; turn++) missesOf(round)
  expect(missesOf([...round, ...round, ...round]) / 3).toBeLessThanOrEqual(1.1 * (count - 64) + Number(count > 64))
})

test('tenants in steady use stay while others come and go', () => {
  const steady = tenants(30)
  missesOf([...steady, ...steady])
  for (let turn = 0; turn < 10; turn++) {
    missesOf(tenants(100))
    expect(missesOf(steady)).toBe(0)
  }
})

test('tenants that are no longer used give way to a new round', () => {
  const [old, next] = [tenants(60), tenants(60)]
  missesOf([...old, ...old, ...next, ...next, ...next])
  expect(missesOf(next)).toBe(0)
})

test('lots of any sizes never overlap', () => {
  const all = tenants(200).map((tenant, index) => Object.assign(tenant, { size: 1 + ((index * 7919) % 97) ** 3 * 2 }))
  for (let turn = 0; turn < 3000; turn++) {
    const tenant = all[(turn * turn) % 199]
    use(tenant, tenant.size)
    const housed = all.filter(({ isHoused }) => isHoused).sort((a, b) => a.address - b.address)
    expect(housed.every(({ address, size }, at) => !(address + size > housed[at + 1]?.address))).toBe(true)
  }
})
