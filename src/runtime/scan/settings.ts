// The options of a scan, checked and in the form that the scanner takes. Every entry point resolves them here, once.

import type { ScanOptions, StreamOptions } from '../../contract/lexer.js'
import { ERROR_ACTION, HOST_ACTION } from '../../table/layout.js'
import { EAGER, SCALAR_ONLY } from '../../table/protocol.js'
import type { Modes } from '../../table/state.js'
import type { Program } from '../tokens/program.js'

const MAX_PENDING = 2 ** 28

/** `scalar` keeps the scan out of the lanes, so that tests and the benchmark can compare the two. `eager` is EAGER. */
export type Options = StreamOptions & { scalar?: boolean; eager?: boolean }

/** Its mode and its stack are those to start in. */
export interface Settings extends Readonly<Modes> {
  readonly program: Program
  readonly unmatched: NonNullable<ScanOptions['unmatched']>
  readonly latin1: boolean
  readonly keepBom: boolean
  /** The first action that is reported; and with the option `only`, for each action, 1 if it is. */
  readonly firstKept: number
  readonly kept: Uint8Array | undefined
  readonly maxPending: number
  /** Of the core's OPTIONS, those that change no token. */
  readonly flags: number
}

export function isLatin1(label: string): boolean {
  return /^(latin-?1|binary)$/i.test(label)
}

export function resolve(program: Program, options: Options): Settings {
  const { unmatched = 'throw', encoding, only, stack } = options
  if (unmatched !== 'throw' && unmatched !== 'token' && unmatched !== 'skip') {
    throw new RangeError(`unmatched must be 'throw', 'token' or 'skip', not ${unmatched}`)
  }
  const latin1 = encoding !== undefined && isLatin1(encoding)
  if (encoding !== undefined && !latin1 && !/^utf-?8$/i.test(encoding)) {
    throw new RangeError(`encoding must be 'utf-8' or 'latin1', not ${encoding}`)
  }
  const maxPending = options.maxPending ?? MAX_PENDING
  if (!(maxPending >= 0)) throw new RangeError(`maxPending must be a size, not ${maxPending}`)
  const firstKept = options.keepSkipped ? program.firstSkipped : program.firstKept
  return {
    program,
    unmatched,
    latin1,
    keepBom: Boolean(options.keepBom),
    firstKept,
    kept: only && program.keptActions(only, firstKept, unmatched === 'token'),
    mode: program.modeIndex(options.mode),
    stack: stack && program.stackOf(stack),
    maxPending,
    flags: (options.scalar ? SCALAR_ONLY : 0) | (options.eager ? EAGER : 0),
  }
}

export function isReported({ unmatched, firstKept, kept }: Settings, action: number): boolean {
  return kept ? kept[action] > 0 : action === ERROR_ACTION ? unmatched === 'token' : action >= firstKept
}

/** For a scan that is run for its states. It meets the same faults, and reports no token. */
export function silent(settings: Settings): Settings {
  const unmatched = settings.unmatched === 'throw' ? 'throw' : 'skip'
  return { ...settings, unmatched, firstKept: settings.program.kinds.length, kept: undefined }
}

/** For a reader, which is given every match: unmatched text unless that throws, `more` pieces and peeks. */
export function everyMatch(settings: Settings): Settings {
  const { program, latin1, keepBom, mode, stack, maxPending, flags } = settings
  const unmatched = settings.unmatched === 'throw' ? 'throw' : 'token'
  return {
    program,
    unmatched,
    latin1,
    keepBom,
    firstKept: HOST_ACTION,
    kept: undefined,
    mode,
    stack,
    maxPending,
    flags,
  }
}
