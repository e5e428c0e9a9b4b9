// Runs the code of docs/recipes.md, as it stands on the page, on more than the page's own examples.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are texts to lex

import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { CORNERS, cpythonTokens, libraryFiles } from './python-reference.js'
import { expectSame, needsPython, pathOf, read } from './support.js'

/** Maps `inputs` through `job`, the source of a function that may use what the recipe under `title` defines. */
function runRecipe(title: string, job: string, inputs: string[]) {
  const [, code] = /```js\n([^]*?)```/.exec(read('docs/recipes.md').split(`\n## ${title}\n`)[1])
  const program = `${code}\nconsole.log(JSON.stringify(await Promise.all(${JSON.stringify(inputs)}.map(${job}))))`
  const options = { input: program, cwd: pathOf(''), encoding: 'utf8', maxBuffer: 2 ** 30 } as const
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module'], options).trim().split('\n').at(-1))
}

needsPython("the indent recipe gives CPython's tokens", () => {
  const sources = [...CORNERS, ...libraryFiles(['argparse.py', 'doctest.py', 'textwrap.py', 'typing.py'])]
  const job = '(source) => Array.from(withIndents(source), ({ type, text }) => type + " " + text)'
  const found = runRecipe('Indent and dedent', job, sources)
  cpythonTokens(sources).forEach((tokens, i) => {
    const expected = (tokens ?? [])
      .filter(([type]) => type !== 'comment' && type !== 'nl')
      .map(([type, start, end]) =>
        /dent$/.test(type) ? `${type.toUpperCase()} ` : `${type} ${sources[i].slice(start, end)}`,
      )
    expectSame(found[i], expected, sources[i].slice(0, 200))
  })
})

needsPython('the indent recipe refuses a dedent to no outer level, as CPython does', () => {
  const source = 'if a:\n    b\n  c\n'
  const job = '(source) => { try { return [...withIndents(source)] } catch (error) { return error.message } }'
  expect(runRecipe('Indent and dedent', job, [source])).toEqual(['Line 3 matches no outer indent'])
  expect(cpythonTokens([source])).toEqual([null])
})

test('the indent recipe takes the first indent that is not empty, among lines that backslashes join', () => {
  const sources = ['\\\n    c', '\\\n\\\r\n    c', '    \\\nc', '\\\n    \\\n  c', '  \\\n\n    c', '\\\nc']
  const job = `(end) => Array.from(withIndents('if a:\\n    b\\n' + end), ({ type }) => type).slice(7).join()`
  expect(runRecipe('Indent and dedent', job, sources)).toEqual([
    ...Array(5).fill('name,newline,DEDENT'),
    'DEDENT,name,newline',
  ])
})

test('the heredoc recipe ends at the closing word on a line of its own, however the input is cut', () => {
  const cases = [
    ['<<END\na\nEND'],
    ['<<END\nEND'],
    ['<<END\nEND', 'b'],
    ['<<END\nENDING\n END\nthe END\nEND', 'b'],
    ['<<A\r\na\r\nA', 'b'],
    ['<<A\na\nA', '<<B\nA\nB'],
  ]
  const job = `(text) => Array.from({ length: text.length + 1 }, (_, cut) => {
    const stream = lexer.stream()
    return [...stream.write(text.slice(0, cut)), ...stream.write(text.slice(cut)), ...stream.end()].map((token) => token.text)
  })`
  for (const lineEnd of ['\n', '\r\n']) {
    const texts = cases.map((tokens) => tokens.join(lineEnd))
    runRecipe('Heredocs', job, texts).forEach((results, i) => {
      expect(results).toEqual(Array(texts[i].length + 1).fill(cases[i]))
    })
  }
})

test('the heredoc recipe refuses a heredoc that never closes', () => {
  const job = '(text) => { try { return lexer.tokenize(text).length } catch (error) { return error.name } }'
  expect(runRecipe('Heredocs', job, ['<<END\n', '<<END\na\nENDING'])).toEqual(['LexError', 'LexError'])
})

test('the HTML recipe keeps all of the text, and lets none of it be markup', () => {
  const sources = [
    read('node_modules/bootstrap/js/src/util/sanitizer.js'),
    '"</span><script>" /* &lt; <b> */ `<i>${a<b}` /<u>/ &amp; \\ "<open /* <a',
  ]
  runRecipe('Highlighting to HTML', "(source) => page('a.js', source)", sources).forEach((page: string, i) => {
    const [, html] = /<pre>([^]*)<\/pre>$/.exec(page)
    const text = html.replace(/<span class="\w+">([^<]*)<\/span>/g, '$1')
    expect(text).not.toMatch(/[<>]|&(?!lt;|gt;|quot;|amp;)/)
    expect(
      text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&quot;', '"').replaceAll('&amp;', '&'),
    ).toBe(sources[i])
    expect(html).toContain('<span class="string">')
  })
})
