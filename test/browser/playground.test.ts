import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { IS_FULL } from '../support/effort.js'
import {
  alert,
  BUILD,
  COMMAND,
  chooseFile,
  click,
  clickButton,
  EXAMPLE,
  holdCalls,
  inBrowsers,
  labelled,
  link,
  marks,
  openTab,
  pick,
  picked,
  press,
  read,
  replaceText,
  scratchFile,
  select,
  status,
  text,
  texts,
} from './support/playground.js'

const NESTED = {
  modes: {
    outside: { word: { regex: '[a-z]+' }, open: { match: '(', push: 'inside' } },
    inside: { number: { regex: '\\d+' }, close: { match: ')', pop: true } },
  },
}

const PROBLEM = '.spec > .problems button'
const PICTURE = '.drawing img'
const choice = (name: string) => `::-p-aria([name="${name}"][role="combobox"])`

test('it uses the library only by its public names, but for one file', () => {
  const folder = 'examples/playground/src'
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
  const imports = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file) && !file.endsWith('internals.ts'))
    .flatMap(
      (file) => readFileSync(`${folder}/${file}`, 'utf8').match(/(?<=from ')(?:spanlex|[./]*\/src\/)[^']*/g) ?? [],
    )
  expect(imports).toContain('spanlex/file')
  expect(imports.filter((name) => !(name.replace('spanlex', '.') in exports))).toEqual([])
})

inBrowsers(IS_FULL ? ['Chromium', 'Firefox'] : ['Chromium'], (open, browser) => {
  test('text is coloured as it is typed, with type, span and mode on hover and at the caret', async () => {
    const page = await open(link(NESTED, 'ab'))
    await marks(page).toEqual(['word:ab'])
    await press(page, ['End'], labelled('Text'))
    await page.keyboard.type('(12)3')
    await marks(page).toEqual(['word:ab', 'open:(', 'number:12', 'close:)', '$error:3'])
    await status(page, 'Token at the caret').toBe('$errorspan 6–7at 1:7mode outside5 tokens')
    await page.locator('[data-type=number]').hover()
    await text(page, '.cm-tooltip').toBe('numberspan 3–5at 1:4mode outside › inside')
    // The worker is not asked again for the same text.
    await replaceText(page, 'Text', 'ab(12)3')
    await marks(page).toHaveLength(5)
  })

  test('every shipped spec is offered, with its sample', async () => {
    const page = await open()
    await pick(page, 'Python')
    await marks(page).toContain('keyword:def')
    const shipped = readdirSync('examples').flatMap((name) => /^(.*)\.json$/.exec(name)?.[1] ?? [])
    expect(await read(page, `${EXAMPLE} option`, 'value')).toEqual(['interpolation', ...shipped.sort()])
  })

  test('faults of the spec are marked where they are', async () => {
    const page = await open(link(NESTED, 'ab'))
    const underlined = (severity: string) => texts(page, `.cm-lintRange-${severity}`)
    await replaceText(page, 'Spec', '{"rules": {"a": {"match": "a", "push": "mian"}}}')
    await underlined('error').toEqual(['"push": "mian"'])
    await alert(page).toContain('The spec has errors')
    await text(page, PROBLEM).toContain('did you mean "main"')
    await click(page, PROBLEM)
    await expect.poll(() => page.evaluate(() => String(getSelection()))).toBe('"push": "mian"')
    await replaceText(page, 'Spec', '{"rules": {"a": {"regex": "\\d"}}}')
    await text(page, PROBLEM).toMatch(/not JSON: invalid escape/)
    await replaceText(page, 'Spec', '{"rules": {"a": "x", "a": "y"}}')
    await text(page, PROBLEM).toContain('the key "a" is repeated')
    await alert(page).toContain('The spec has errors')
    await replaceText(page, 'Spec', '{"rules": {"name": {"regex": "[a-z]+"}, "if": "if"}}')
    await underlined('warning').toEqual(['"if": "if"'])
    await marks(page).toEqual(['name:ab'])
  })

  test("moo's rules are converted or pointed at, and the JavaScript is kept", async () => {
    const page = await open(link(NESTED, 'age: 42'))
    await replaceText(page, 'Spec', '{ key: makeKey(), text: /.+/ }')
    await texts(page, '.cm-lintRange-error').toEqual(['makeKey()'])
    await text(page, PROBLEM).toContain('would have to be run')
    const source = '{ key: { match: /[a-z]+:/, value: trim }, text: /.+/ }'
    await replaceText(page, 'Spec', source)
    await text(page, PROBLEM).toMatch(/looks like JavaScript.*double quotes/)
    await clickButton(page, 'Convert to JSON')
    await status(page, 'Notice').toContain('"value" was left out')
    await marks(page).toEqual(['key:age:', 'text: 42'])
    await pick(page, 'Draft 1 (Shared link)')
    await text(page, labelled('Spec')).toBe(source)
  })

  test('a shared link restores the spec and the text', async () => {
    const page = await open()
    await replaceText(page, 'Spec', '{"rules": {"any": {"regex": ".", "flags": "u"}}}')
    await replaceText(page, 'Text', 'é😀')
    await clickButton(page, 'Share')
    await status(page, 'Notice').toContain('Link copied')
    const address = await page.evaluate(() => location.href)
    await press(page, [`${COMMAND}+a`, `${COMMAND}+v`], labelled('Text'))
    await text(page, labelled('Text')).toBe(address)
    const other = await open(address)
    await marks(other).toEqual(['any:é', 'any:😀'])
    await picked(other).toBe('Shared link')
  })

  test.each([
    ['is cut short', link(NESTED, 'ab').slice(0, -9), 'damaged'],
    ['inflates to 50 MB', link(NESTED, 'a'.repeat(50e6)), 'too much text'],
  ])('a link that %s is refused, and the page works', async (_, fragment, reason) => {
    const page = await open(fragment)
    await status(page, 'Notice').toContain(reason)
    await marks(page).toContain('keyword:let')
  })

  test('markup and code in a spec, a text or a file stay text', async () => {
    const markup = '<u id="made">x</u>'
    const page = await open(link({ modes: { [markup]: { [markup]: markup } } }, markup))
    await marks(page).toEqual([`${markup}:${markup}`])
    await openTab(page, 'Automaton')
    await expect.poll(() => read(page, PICTURE, 'alt')).toEqual([`The DFA of mode ${markup}`])
    await chooseFile(page, scratchFile(markup, '<u id=made>'))
    await texts(page, '.tokens .token').toEqual([markup])
    expect(await read(page, '#made')).toEqual([])
    await replaceText(page, 'Spec', '({ rules: { a: "a" } })')
    await text(page, PROBLEM).toMatch(/looks like JavaScript/)
  })

  test('Graphviz loads on demand and draws the chosen mode', async () => {
    const page = await open(link(NESTED, 'ab'))
    await marks(page).toEqual(['word:ab'])
    await page.evaluate(() => {
      window.Worker = new Proxy(Worker, {
        construct(Original, [script, options]) {
          document.body.dataset.started = script
          return new Original(script, options)
        },
      })
    })
    await openTab(page, 'Automaton')
    await expect.poll(() => page.$eval(PICTURE, (image) => image.naturalWidth)).toBeGreaterThan(100)
    expect(await read(page, 'body', 'data-started')).toEqual(['graph-worker.js'])
    const first = await read(page, PICTURE, 'src')
    const release = await holdCalls(page, /"draw"/)
    await select(page, choice('Mode'), 'inside')
    await texts(page, '.toolbar :is(a, button:disabled)').toEqual(['Save DOT'])
    expect(await read(page, '.toolbar a')).toEqual([])
    await release()
    await texts(page, '.toolbar a').toEqual(['Save DOT'])
    await expect.poll(() => read(page, PICTURE, 'src')).not.toEqual(first)
    const viewer = await open((await read(page, PICTURE, 'src'))[0])
    expect(await read(viewer, 'text')).toEqual(expect.arrayContaining(['number', 'close (pop)']))
  })

  test.each([
    ['Access log', 'address'],
    ['SQL', 'keyword'],
  ])('the automaton of %s is drawn in parts that can be read', async (title, rule) => {
    const page = await open()
    await pick(page, title)
    await openTab(page, 'Automaton')
    const scale = () => page.$eval(PICTURE, (image) => image.width / image.naturalWidth)
    const said = () => text(page, `${labelled('Drawing status')} span`)
    await said().toMatch(/^States: \d\d of \d{3,}\. .* or choose one rule/)
    await expect.poll(scale).toSatisfy((value: number) => value > 0.7 && value < 1.1)

    await select(page, choice('Rule'), rule)
    await said().toMatch(/go on from it\.$/)
    const names = () => read(page, '.sheet button', 'aria-label')
    const first = await names()
    await click(page, '.sheet button')
    await expect.poll(names).not.toContain(first[0])
    await clickButton(page, 'Back')
    await expect.poll(names).toEqual(first)
  })

  test('the race plots all three, or says why it cannot', async () => {
    const page = await open(
      link({ rules: { word: { regex: '\\w+' }, space: [' ', '\n'], note: { regex: '#.*' } } }, 'lexer # note'),
    )
    await openTab(page, 'Race')
    await clickButton(page, 'Start the race')
    await texts(page, `${labelled('Speed')} tr`).toEqual(
      ['spanlex', 'Chevrotain', 'moo'].map((name) => expect.stringMatching(`^${name}[\\d.,]+ MB/s$`)),
    )
    await text(page, 'figcaption').toContain('41,667 times over: 542 kB and 166,667 tokens')
    await replaceText(page, 'Spec', JSON.stringify({ ...NESTED, strategy: 'posix' }))
    await clickButton(page, 'Race again')
    await alert(page).toContain('posix')
    // The peers take half of a character.
    await replaceText(page, 'Spec', '{"rules": {"word": {"regex": "\\\\w+"}, "any": {"regex": "[^]"}}}')
    await openTab(page, 'Text')
    await replaceText(page, 'Text', `a\n${'b'.repeat(200)}😀`)
    await openTab(page, 'Race')
    await clickButton(page, 'Race again')
    await alert(page).toMatch(/first differ at line 2, column 201.\nspanlex: any "😀", span 202–204\nChevrotain: any /)
    await replaceText(page, 'Spec', '{')
    await status(page, 'Race status').toContain('The spec has errors')
  })

  test('the keyboard reaches the editors and the tabs, and leaves them', async () => {
    const page = await open(link(NESTED, 'ab'))
    await status(page, 'Spec status').toContain('Compiled')
    await press(page, ['Tab'], labelled('Spec'))
    const focused = () => page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent)
    expect(await focused()).toMatch(/notes?$/)
    await page.keyboard.press('Tab')
    expect(await focused()).toBe('Text')
    await page.keyboard.press('ArrowRight')
    await page.keyboard.press('Tab')
    expect(await focused()).toBe('Choose a file')
    await press(page, ['Shift+Tab', 'Home', 'Tab', 'x'])
    await marks(page).toEqual(['word:xab'])
  })

  test('it follows the colour scheme, and fits a narrow screen', async () => {
    const page = await open()
    await page.setViewport({ width: 340, height: 700 })
    // Puppeteer cannot change Firefox's scheme.
    if (browser === 'Chromium') await page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: 'dark' }])
    const isDark = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 50)
    await marks(page).toContain('keyword:let')
    expect(await isDark()).toBe(browser === 'Chromium')
    await clickButton(page, 'Switch between light and dark')
    expect(await isDark()).toBe(browser !== 'Chromium')
    for (const name of ['Text', 'File', 'Automaton', 'Race']) {
      await openTab(page, name)
      const overflow = await page.$$eval('html, [role=tabpanel]', (all) =>
        Math.max(...all.map((each) => each.scrollWidth - each.clientWidth)),
      )
      expect(overflow, name).toBe(0)
    }
  })

  test('--serve runs it on loopback', async () => {
    const server = spawn(process.execPath, [...BUILD, '--serve'], { stdio: ['ignore', 'pipe', 'inherit'] })
    onTestFinished(() => void server.kill())
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, 'data').then(String)) ?? []
    expect(url).toBeDefined()
    await marks(await open(url)).toContain('keyword:let')
  })
})
