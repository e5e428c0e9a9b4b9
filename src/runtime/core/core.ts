// The one WebAssembly instance that serves every lexer. Each memory reserves gigabytes of address space, so one for
// each lexer would fail after some thousands.

import { ARENA } from '../../table/memory.js'
import { CORE, STRINGS } from './core-bytes.js'
import { fromText } from './inline.js'

/** See assembly/index.ts. */
interface Exports {
  memory: WebAssembly.Memory
  initialize(): void
  tableChanged(): void
  begin(start: number, mode: number, firstKept: number, options: number): void
  openWindow(start: number, length: number, encoding: number, edge: number): void
  closeWindow(): void
  /** Only in what `useCore` is given. */
  sift?: unknown
  run(): number
  commit(action: number, end: number): number
  endError(): number
  lookUpAll(list: number, count: number): void
  addToAll(list: number, count: number, amount: number): void
  openText(from: number, to: number, encoding: number, address: number, wideAddress: number): number
  readNumbers(count: number, point: number): number
  matchSpans(
    spans: number,
    count: number,
    begin: number,
    length: number,
    end: number,
    isNew: boolean,
    isSwept: boolean,
  ): number
  measure(from: number, to: number): number
  countLines(from: number, to: number): number
}

/** Growing the memory replaces the views, so they must be read afresh after anything that can place a table. */
export interface Core {
  readonly module: WebAssembly.Module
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

/** What `useCore` was given. It has the row readers too. */
export function givenCore(): WebAssembly.Module | undefined {
  return precompiled
}

export type CopyString = (text: string, address: number) => void

/** See assembly/strings.wat. Returns null if the host cannot run it, or has been spared compiling by `useCore`. */
export function startStrings({ call }: Core): CopyString | null {
  if (precompiled) return null
  try {
    const module = Reflect.construct(WebAssembly.Module, [fromText(STRINGS), { builtins: ['js-string'] }])
    return new WebAssembly.Instance(module, { env: { memory: call.memory } }).exports.copy as CopyString
  } catch {
    return null
  }
}

/** Says why the core did not start. A host refuses in words of its own, and only Chromium's size limit is told by them. */
function explain(cause: unknown, isCompiled: boolean): unknown {
  const message =
    typeof WebAssembly === 'undefined'
      ? 'spanlex needs WebAssembly, which is missing here. Turn off jitless or lockdown mode.'
      : !isCompiled && !WebAssembly.validate(fromText(CORE))
        ? 'spanlex needs WebAssembly SIMD, which is missing here. Use Node 20, Chrome 100, Firefox 104, Safari 16.4 or later.'
        : /main thread/.test(`${cause}`)
          ? "This browser's main thread cannot start WebAssembly of over 4 KB synchronously. Call `await startCore()` first, or scan in a worker."
          : !isCompiled &&
            "Compiling WebAssembly is forbidden here. Allow 'wasm-unsafe-eval' in the Content-Security-Policy, or pass spanlex/core.wasm to useCore()."
  return message ? new Error(message, { cause }) : cause
}

/** Makes the memory at least `size` bytes long. */
export function reserve(core: Core, size: number): void {
  if (size <= core.bytes.length) return
  const { memory } = core.call
  // The memory starts large (asconfig.json): once any buffer has been detached, V8 slows every typed array in the process.
  // It starts under 32 MiB, since V8 answers more with a garbage collection.
  const lack = size - memory.buffer.byteLength
  if (lack > 0) memory.grow(Math.ceil(lack / 0x10000))
  core.bytes = new Uint8Array(memory.buffer)
  core.halves = new Uint16Array(memory.buffer)
  core.words = new Int32Array(memory.buffer)
}

export function adopt(module: WebAssembly.Module, { exports } = new WebAssembly.Instance(module)): Core {
  const call = exports as unknown as Exports
  const core: Core = { module, call, bytes: new Uint8Array(), halves: new Uint16Array(), words: new Int32Array() }
  reserve(core, ARENA + (1 << 20))
  call.initialize()
  return core
}

function startNow(): Core {
  let module = precompiled
  try {
    module ??= new WebAssembly.Module(fromText(CORE))
    return adopt(module)
  } catch (cause) {
    throw explain(cause, !!module)
  }
}

export function getCore(): Core {
  started ??= startNow()
  return started
}

/**
 * Starts the core ahead of the first scan, without blocking. Only the main thread of Chrome before 115 needs this, and it
 * does no harm elsewhere. If you call `useCore`, call that first.
 */
export async function startCore(): Promise<void> {
  if (started) return
  let module = precompiled
  try {
    module ??= await WebAssembly.compile(fromText(CORE))
    const instance = await WebAssembly.instantiate(module)
    // A scan or another call may have started one meanwhile, and lexers have their tables in that one.
    started ??= adopt(module, instance)
  } catch (cause) {
    throw explain(cause, !!module)
  }
}
