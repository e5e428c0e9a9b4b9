// Makes the regex parser smaller as it is bundled.
//
// regexpp has tables of Unicode properties, and of the characters that a group's name may have. The host's RegExp knows them,
// and is where the rest of our Unicode data comes from, so it is asked instead. The parsing of literals is left out too, and the
// names of the parser's own steps are shortened: its errors are caught, so no user sees them in a stack trace.

import { readFileSync } from 'node:fs'
import { type Plugin, transform } from 'esbuild'

/** What finds a part of its source, and what takes its place. */
const CUTS: [RegExp, string][] = [
  [/(?<=function isLargeIdStart\(cp\) {\s+return ).*/, "hostClass('ID_Start').test(String.fromCodePoint(cp));"],
  [/(?<=function isLargeIdContinue\(cp\) {\s+return ).*/, "hostClass('ID_Continue').test(String.fromCodePoint(cp));"],
  [/^class DataSet {[\s\S]*?(?=^function isValidUnicodeProperty)/m, ''],
  [/(?<=function isValidUnicodeProperty\(.*\n)[\s\S]*?(?=^})/m, "return !!hostClass(name + '=' + value);"],
  [/(?<=function isValidLoneUnicodeProperty\(.*\n)[\s\S]*?(?=^})/m, 'return !!hostClass(value);'],
  [/(?<=function isValidLoneUnicodePropertyOfString\(.*\n)[\s\S]*?(?=^})/m, "return !!hostClass(value, 'v');"],
  [/^ {4}(validateLiteral|validateFlags|validateFlagsInternal|eatRegExpBody|parseLiteral)\([\s\S]*?^ {4}}\n/gm, ''],
]

const HOST_CLASS = String.raw`const hostClasses = /* @__PURE__ */ new Map();
function hostClass(name, flag = 'u') {
  try { return hostClasses.get(name + flag) ?? hostClasses.set(name + flag, new RegExp('\\p{' + name + '}', flag)).get(name + flag) } catch {}
}`

const OWN_NAMES = /^(_|consume|eat|visit[A-Z]|(current|next)CodePoint|(enter|leave)[A-Z]|hasIn|addToScope)/

export const slimRegexpp: Plugin = {
  name: 'slim-regexpp',
  setup(bundler) {
    bundler.onLoad({ filter: /regexpp[\\/]index\.mjs$/ }, async ({ path }) => {
      let source = readFileSync(path, 'utf8')
      for (const [part, replacement] of CUTS) {
        if (source.search(part) < 0) throw new Error(`regexpp no longer has ${part}`)
        source = source.replace(part, replacement)
      }
      return { contents: (await transform(`${source}\n${HOST_CLASS}`, { mangleProps: OWN_NAMES })).code }
    })
  },
}
