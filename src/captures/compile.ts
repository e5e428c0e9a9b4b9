// A regex -> the matcher that finds its groups. A lexer's are built only when they are first asked for.

import { CODE_POINT_END } from '../pattern/charset.js'
import { flagsOf, parseTree } from '../pattern/parse.js'
import { type Captures, mayLookAhead } from '../table/matcher.js'
import { END, LOOK, POSIX_FLAG, UNICODE_FLAG } from '../table/steps.js'
import { withGuards } from './guards.js'
import { Lowering, MATCHED, type Part, sequence } from './lower.js'

/** `matcherFlags` are those of steps.ts. */
export function finish(lowering: Lowering, whole: Part, flags: string, matcherFlags = 0): Captures['matcher'] {
  const [entry] = whole(MATCHED)
  return { flags: matcherFlags | (/[uv]/.test(flags) ? UNICODE_FLAG : 0), entry, ...withGuards(lowering.drafts) }
}

function capturesOf(source: string, flags: string, readsNumbered: boolean, isPosix: boolean): Captures {
  const lowering = new Lowering(false, readsNumbered)
  const parts = [lowering.alternatives(parseTree(source, flags).alternatives, flagsOf(flags, CODE_POINT_END))]
  if (isPosix) {
    // The match must fill the token, though it may stop half way through the last character.
    const half = sequence([
      lowering.look(LOOK, lowering.character([0xd800, 0xdc00], true)),
      lowering.character([0xdc00, 0xe000]),
    ])
    parts.push(lowering.repeat(half, 0, 1, false), lowering.plain(END))
  }
  const matcher = lowering.needsHost ? undefined : finish(lowering, sequence(parts), flags, isPosix ? POSIX_FLAG : 0)
  return { names: lowering.names, matcher }
}

export function tokenPattern(source: string, flags: string, readsNumbered: boolean, isPosix: boolean): Captures {
  let built: Captures | undefined
  const build = (): Captures => {
    built ??= capturesOf(source, flags, readsNumbered, isPosix)
    return built
  }
  return {
    regex: [source, flags],
    looksAhead: mayLookAhead(source),
    get names() {
      return build().names
    },
    get matcher() {
      return build().matcher
    },
  }
}
