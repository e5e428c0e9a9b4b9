// The one WebAssembly instance that serves every lexer. Each memory reserves gigabytes of address space, so one for
// each lexer would fail after some thousands. The loader is deprecated upstream, and only this file knows of it.

import { instantiateSync } from '@assemblyscript/loader'
import { ARENA } from '../../table/memory.js'
import { CORE_HEX, STRINGS_HEX } from './core-bytes.js'

/** See assembly/index.ts. */
interface Exports {
  memory: WebAssembly.Memory
  initialize(): void
  tableChanged(): void
  begin(start: number, mode: number, firstKept: number, options: number): void
  openWindow(start: number, length: number, encoding: number, edge: number): number
  closeWindow(): void
  run(): number
  commit(action: number, end: number): number
  endError(): number
  lookUpAll(list: number, count: number): void
  addToAll(list: number, count: number, amount: number): void
  measure(from: number, to: number): number
}

/** Growing the memory replaces the views, so they must be read afresh after anything that can place a table. */
export interface Core {
  readonly call: Exports
  bytes: Uint8Array
  halves: Uint16Array
  words: Int32Array
}

let started: Core | undefined
let precompiled: WebAssembly.Module | undefined

/** For hosts that do not compile WebAssembly at run time: hands in `spanlex/core.wasm`. Call it before the first scan. */
export function useCore(module: WebAssembly.Module): void {
  if (!(module instanceof WebAssembly.Module)) throw new TypeError('useCore takes a WebAssembly.Module')
  precompiled = module
}

function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(hex.length / 2)
  for (let i = 0; i < bytes.length; i++) bytes[i] = Number.parseInt(hex.slice(2 * i, 2 * i + 2), 16)
  return bytes
}

export type CopyString = (text: string, address: number) => void

/** See assembly/strings.wat. Returns null if the host cannot run it, or has been spared compiling by `useCore`. */
export function startStrings({ call }: Core): CopyString | null {
  if (precompiled) return null
  try {
    const module = Reflect.construct(WebAssembly.Module, [fromHex(STRINGS_HEX), { builtins: ['js-string'] }])
    return new WebAssembly.Instance(module, { core: { memory: call.memory } }).exports.copy as CopyString
  } catch {
    return null
  }
}

function compileCore(): WebAssembly.Module {
  if (typeof WebAssembly === 'undefined') {
    throw new Error('spanlex needs WebAssembly, which is missing here. Turn off jitless or lockdown mode.')
  }
  const bytes = fromHex(CORE_HEX)
  try {
    return new WebAssembly.Module(bytes)
  } catch (cause) {
    throw new Error(
      WebAssembly.validate(bytes)
        ? "Compiling WebAssembly is forbidden here. Allow 'wasm-unsafe-eval' in the Content-Security-Policy, or pass spanlex/core.wasm to useCore()."
        : 'spanlex needs WebAssembly SIMD, which is missing here. Use Node 20, Chrome 91, Firefox 89, Safari 16.4 or later.',
      { cause },
    )
  }
}

/** Makes the memory at least `size` bytes long. */
export function reserve(core: Core, size: number): void {
  if (size <= core.bytes.length) return
  const { memory } = core.call
  memory.grow(Math.ceil((size - core.bytes.length) / 0x10000))
  core.bytes = new Uint8Array(memory.buffer)
  core.halves = new Uint16Array(memory.buffer)
  core.words = new Int32Array(memory.buffer)
}

export function getCore(): Core {
  if (!started) {
    const call = instantiateSync(precompiled ?? compileCore()).instance.exports as unknown as Exports
    started = { call, bytes: new Uint8Array(), halves: new Uint16Array(), words: new Int32Array() }
    reserve(started, ARENA + (1 << 20))
    call.initialize()
  }
  return started
}
