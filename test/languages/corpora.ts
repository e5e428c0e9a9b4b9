// Real files in each language, for the full tests and the benchmark.
//
// Sources are read where Debian installs them; .ci/run lists the packages. Documentation, which many images leave out,
// and npm packages, whose dependencies nothing here needs, are unpacked into build/corpora on first use.

import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** The paths in a folder whose names match. */
function inside(folder: string, name: RegExp): string[] {
  const names = existsSync(folder) ? readdirSync(folder).sort() : []
  return names.filter((each) => name.test(each)).map((each) => join(folder, each))
}

function filesIn(folders: readonly string[], path: RegExp): string[] {
  return folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .filter((each) => path.test(each))
      .sort(),
  )
}

/** The folder that a shell command has filled. */
function unpacked(name: string, command: string): string {
  const folder = join(ROOT, 'build/corpora', name.replace('/', '-'))
  if (existsSync(folder)) return folder
  const cwd = `${folder}.part`
  rmSync(cwd, { recursive: true, force: true })
  mkdirSync(cwd, { recursive: true })
  execFileSync('sh', ['-ec', command], { cwd, stdio: 'pipe' })
  renameSync(cwd, folder)
  return folder
}

const npm = (name: string): string =>
  unpacked(name, `npm pack --silent ${name}; tar xzf *.tgz --wildcards 'package/src/*.ts*'; rm *.tgz`)
const debian = (name: string): string => unpacked(name, `apt-get download ${name}; dpkg --extract *.deb .; rm *.deb`)
const installed = (name: string): string => join(ROOT, 'node_modules', name)

const react = (): string[] => ['@patternfly/react-core@5.4.0', 'ra-ui-materialui@5.3.0'].map(npm)

export const llvmFolder = (): string | undefined =>
  inside('/usr/lib', /^llvm-\d+$/).findLast((folder) => existsSync(join(folder, 'include/clang-c')))

const CORPORA = {
  typescript: () => {
    const sources = ['puppeteer-core/src', 'apache-arrow/src', 'ajv/lib', 'chevrotain/src', 'pgsql-ast-parser/src']
    return filesIn([...[...sources, '@types/node'].map(installed), npm('rxjs@7.8.1'), ...react()], /\.ts$/)
  },
  tsx: () => filesIn(react(), /\.tsx$/),
  c: () => filesIn(['/usr/include'], /^(?!.*\/c\+\+\/).*\.h$/),
  cpp: () => filesIn(['/usr/include/c++', `${llvmFolder()}/include/clang`], /\/\w+(?:\.(?:h|hpp|tcc))?$/),
  java: () => {
    const modules = "'java.base/*' 'jdk.compiler/*'"
    return filesIn([unpacked('openjdk', `unzip -q /usr/lib/jvm/openjdk-17/lib/src.zip ${modules}`)], /\.java$/)
  },
  go: () => filesIn(['/usr/share/go/src/'], /\.go$/),
  rust: () => filesIn([join(inside('/usr/src', /^rustc-/)[0], 'library')], /\.rs$/),
  html: () => filesIn(['sqlite3-doc', 'git-doc', 'apache2-doc'].map(debian), /\.html$/),
}

export type Name = keyof typeof CORPORA
export const NAMES = Object.keys(CORPORA) as Name[]

/** Larger files are nearly all generated tables. */
const MOST_BYTES = 300_000

/** Up to `count` of the language's files, evenly spread. */
export function corpus(name: Name, count: number): string[] {
  const all = CORPORA[name]().filter((path) => statSync(path).size <= MOST_BYTES)
  const taken = Math.min(count, all.length)
  return Array.from({ length: taken }, (_, index) => all[Math.floor((index * all.length) / taken)])
}
