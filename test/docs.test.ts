// Runs the examples of the README and docs/ against the built package. Each page runs from top to bottom in an empty
// project of its own. The words after a block's opening fence say how it is checked:
//
//   js, ts          Run. It must print what its `// → text` comments say. A ts block is type-checked too.
//   ts norun        Only type-checked.
//   sh              Run by bash. Every command must succeed.
//   console         Each `$ ` line is run, and must print the lines under it. A line `...` stands for any lines.
//   sh clone        For a clone of the repository. The scripts that it names must exist, and `npx spanlex` is run.
//   json            Parsed.
//   LANG file=NAME  Saved for the blocks after it.

import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { blocksOf, deadLinks, linksOf, pagesIn } from './docs/markdown.js'
import { Project } from './docs/project.js'

/** test/package follows the same links in an installed package. */
const SHIPPED = /^(README\.md|LICENSE|schema\.json|docs(\/.*)?|examples\/?([^/]*\.json)?)$/

function useProject() {
  let project: Project
  beforeAll(() => {
    project = new Project()
  })
  afterAll(() => project.remove())
  return (block) => project.check(block)
}

describe.each(pagesIn('.'))('%s', (page) => {
  const check = useProject()

  for (const block of blocksOf(readFileSync(page, 'utf8'))) {
    test(`the ${block.language} block at line ${block.line}`, () => check(block))
  }

  test('its links lead to files of the package', () => {
    expect(deadLinks('.', page)).toEqual([])
    expect(linksOf('.', page).filter(({ target }) => !SHIPPED.test(target))).toEqual([])
  })
})

test('links lead from the README to every page', () => {
  const reached = new Set(['README.md'])
  for (const page of reached)
    for (const { target } of linksOf('.', page)) if (target.endsWith('.md')) reached.add(target)
  expect(pagesIn('.').filter((page) => !reached.has(page))).toEqual([])
})

describe('an untrue example fails', () => {
  const check = useProject()

  test.each([
    ['js', 'console.log(1) // → 2', /expected '1\\n' to be '2\\n'/],
    ['ts', 'console.log(1 as number) // → 2', /expected '1\\n' to be '2\\n'/],
    ['ts norun', "import { compile } from 'spanlex'\ncompile({ rules: { a: 'a' } }).tokenise('a')", /TS2551/],
    ['sh', 'spanlex lex json missing.json | cat\ntrue', /missing\.json/],
    ['console', '$ seq 3\n1\n...\n2', /to be/],
    ['sh clone', 'npm run nothing', /to include 'nothing'/],
    ['json', '{ a: 1 }', /JSON/],
    ['typescript', '', /to include 'typescript'/],
  ])('in %s', (fence, code, message) => {
    const [block] = blocksOf(`\`\`\`${fence}\n${code}\n\`\`\`\n`)
    expect(() => check(block)).toThrow(message)
  })
})
