import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import {
  alert,
  BUILD,
  COMMAND,
  chooseFile,
  click,
  clickButton,
  EXAMPLE,
  inEachBrowser,
  labelled,
  link,
  marks,
  openTab,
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

test('it uses the library only by its public names', () => {
  const folder = 'examples/playground/src'
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
  const imports = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap(
      (file) => readFileSync(`${folder}/${file}`, 'utf8').match(/(?<=from ')(?:spanlex|[./]*\/src\/)[^']*/g) ?? [],
    )
  expect(imports).toContain('spanlex/file')
  expect(imports.filter((name) => !(name.replace('spanlex', '.') in exports))).toEqual([])
})

inEachBrowser((open, browser) => {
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

  test('each example compiles without a warning and matches its sample', async () => {
    const page = await open()
    await status(page, 'Spec status').toContain('Compiled')
    const titles = await read(page, `${EXAMPLE} option:enabled`)
    expect(titles).toHaveLength(1 + readdirSync('examples').filter((name) => name.endsWith('.json')).length)
    for (const title of titles.slice(1)) {
      await select(page, EXAMPLE, title)
      await texts(page, '.status[aria-busy=true]').toEqual([])
      await status(page, 'Spec status').toContain('Compiled')
      expect((await read(page, '.cm-content .token')).length, title).toBeGreaterThan(20)
      expect(await read(page, '[data-type="$error"]'), title).toEqual([])
    }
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
    await replaceText(page, 'Spec', '{"rules": {"name": {"regex": "[a-z]+"}, "if": "if"}}')
    await underlined('warning').toEqual(['"if": "if"'])
    await marks(page).toEqual(['name:ab'])
  })

  test('rules that are pasted as JavaScript get a hint, and can be converted', async () => {
    const page = await open(link(NESTED, '12+3'))
    await replaceText(page, 'Spec', "compile({ rules: { digits: { match: /\\d+/, value: Number }, op: ['+', '-'] } })")
    await text(page, PROBLEM).toMatch(/looks like JavaScript.*double quotes/)
    await clickButton(page, 'Convert to JSON')
    await status(page, 'Notice').toContain('"value" and "extend" were left out')
    await marks(page).toEqual(['digits:12', 'op:+', 'digits:3'])
  })

  test('an edit survives a reload, a new tab and a look at an example', async () => {
    const page = await open(link(NESTED, 'ab'))
    await replaceText(page, 'Spec', '{"rules": {"mine": {"regex": "[a-z]"}}}')
    await marks(page).toEqual(['mine:a', 'mine:b'])
    await page.reload()
    await marks(page).toEqual(['mine:a', 'mine:b'])
    await marks(await open(page.url(), page)).toEqual(['mine:a', 'mine:b'])
    await page.bringToFront()
    await select(page, EXAMPLE, 'JSON')
    await page.reload()
    await marks(page).toContain('lbrace:{')
    await select(page, EXAMPLE, '')
    await marks(page).toEqual(['mine:a', 'mine:b'])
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
    await marks(await open(address)).toEqual(['any:é', 'any:😀'])
  })

  test.each([
    ['is cut short', link(NESTED, 'ab').slice(0, -9), 'damaged'],
    ['inflates to 50 MB', link(NESTED, 'a'.repeat(50e6)), 'too much text'],
  ])('a link that %s is refused, and the page works', async (_, fragment, reason) => {
    const page = await open(fragment)
    await status(page, 'Notice').toContain(reason)
    await marks(page).toContain('keyword:let')
  })

  test('a spec that never finishes is stopped, and the page answers meanwhile', async () => {
    const page = await open(link({ rules: { slow: { regex: '(a+)+\\1b' } } }, 'a'.repeat(60)))
    await openTab(page, 'File')
    await page.waitForSelector('.drop-zone', { visible: true })
    await openTab(page, 'Text')
    // Firefox's RegExp may give up by itself before that.
    await alert(page).toMatch(
      browser === 'Firefox' ? /stopped after 8 seconds|too much recursion/ : /stopped after 8 seconds/,
    )
    await replaceText(page, 'Text', 'aab')
    await marks(page).toEqual(['slow:aab'])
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
    await select(page, choice('Mode'), 'inside')
    await expect.poll(() => read(page, PICTURE, 'src')).not.toEqual(first)
    const viewer = await open((await read(page, PICTURE, 'src'))[0], page)
    expect(await read(viewer, 'text')).toEqual(expect.arrayContaining(['number', 'close (pop)']))
  })

  test.each([
    ['Access log', 'address'],
    ['SQL', 'keyword'],
  ])('the automaton of %s is drawn in parts that can be read', async (title, rule) => {
    const page = await open()
    await select(page, EXAMPLE, title)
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
    const page = await open(link(NESTED, 'lexer(12345)'))
    await openTab(page, 'Race')
    await clickButton(page, 'Start the race')
    await texts(page, `${labelled('Speed')} tr`).toEqual(
      ['spanlex', 'Chevrotain', 'moo'].map((name) => expect.stringMatching(`^${name}[\\d.,]+ MB/s$`)),
    )
    await text(page, 'figcaption').toContain('41,667 times over: 500 kB and 166,668 tokens')
    await replaceText(page, 'Spec', JSON.stringify({ ...NESTED, strategy: 'posix' }))
    await clickButton(page, 'Race again')
    await alert(page).toContain('posix')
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
    const prefersDark = await page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)
    const isDark = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 50)
    await marks(page).toContain('keyword:let')
    expect(await isDark()).toBe(prefersDark)
    await clickButton(page, 'Switch between light and dark')
    expect(await isDark()).toBe(!prefersDark)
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
