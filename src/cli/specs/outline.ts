// Where the keys and elements of the literals in JavaScript source are. A module can build its spec in any way, so this
// is a search for the likeliest place and not a parse.

import type { Path } from './types.js'

const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/
const STRING = /'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`/
const REGEX = /(?=\/)(?<=[:=,([]\s*)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\[\n])+\//
const TOKEN = new RegExp(`(${COMMENT.source})|${STRING.source}|${REGEX.source}|[\\p{ID_Continue}$]+|\\S`, 'gu')

interface Level {
  readonly bracket: string
  readonly path: Path
  /** The path of the member being read, or undefined before its first token. */
  member?: Path
  count: number
}

/** The offset of each member, by its path from the outermost literal. */
function members(source: string): Map<string, number> {
  const offsets = new Map<string, number>()
  const levels: Level[] = []
  for (const { 0: token, 1: comment, index } of source.matchAll(TOKEN)) {
    const level = levels.at(-1)
    if (comment) continue
    if (')]}'.includes(token)) levels.pop()
    else if (level && token === ',') level.member = undefined
    else if (level && !level.member && level.bracket !== '(') {
      level.member = [...level.path, level.bracket === '[' ? level.count++ : token.replace(/^['"]|['"]$/g, '')]
      const key = JSON.stringify(level.member)
      if (!offsets.has(key)) offsets.set(key, index)
    }
    if ('([{'.includes(token)) levels.push({ bracket: token, path: level?.member ?? level?.path ?? [], count: 0 })
  }
  return offsets
}

/** Returns a function from a path to an offset. The front of a path is dropped for parts that are written apart. */
export function outline(source: string): (path: Path) => number {
  const offsets = members(source)
  return (path) => {
    for (let end = path.length; end > 0; end--) {
      // Past the rule's name, keys such as "match" alone would say nothing.
      for (let start = 0; start < Math.min(end, path[0] === 'modes' ? 3 : 2); start++) {
        const offset = offsets.get(JSON.stringify(path.slice(start, end)))
        if (offset !== undefined) return offset
      }
    }
    return Math.max(0, source.search(/export\s+default|module\.exports/))
  }
}
