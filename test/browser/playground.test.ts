import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import {
  alert,
  BUILD,
  button,
  editor,
  link,
  marks,
  openTab,
  replaceText,
  status,
  usePlayground,
} from './support/playground.js'

const open = usePlayground()

const NESTED = {
  modes: {
    outside: { word: { regex: '[a-z]+' }, open: { match: '(', push: 'inside' } },
    inside: { number: { regex: '\\d+' }, close: { match: ')', pop: true } },
  },
}

test('text is coloured as it is typed, with type, span and mode on hover and at the caret', async () => {
  const page = await open(link(NESTED, 'ab'))
  await marks(page).toEqual(['word:ab'])
  await editor(page, 'Text').press('End')
  await page.keyboard.type('(12)3')
  await marks(page).toEqual(['word:ab', 'open:(', 'number:12', 'close:)', '$error:3'])
  await status(page, 'Token at the caret').toBe('$errorspan 6–7at 1:7mode outside5 tokens')
  await page.locator('[data-type=number]').hover()
  expect(await page.locator('.cm-tooltip').textContent()).toBe('numberspan 3–5at 1:4mode outside › inside')
  // The worker is not asked again for the same text.
  await replaceText(page, 'Text', 'ab(12)3')
  await marks(page).toHaveLength(5)
})

test('each example compiles without a warning and matches its sample', async () => {
  const page = await open()
  await status(page, 'Spec status').toContain('Compiled')
  const titles = await page.getByLabel('Example').locator('option:enabled').allTextContents()
  expect(titles).toHaveLength(1 + readdirSync('examples').filter((name) => name.endsWith('.json')).length)
  for (const title of titles.slice(1)) {
    await page.getByLabel('Example').selectOption(title)
    await expect.poll(() => page.locator('.status[aria-busy=true]').count()).toBe(0)
    await status(page, 'Spec status').toContain('Compiled')
    expect(await page.locator('.cm-content .token').count(), title).toBeGreaterThan(20)
    expect(await page.locator('[data-type="$error"]').count(), title).toBe(0)
  }
})

test('faults of the spec are marked where they are', async () => {
  const page = await open(link(NESTED, 'ab'))
  const underlined = (severity: string) =>
    expect.poll(() => page.locator(`.cm-lintRange-${severity}`).allTextContents())
  await replaceText(page, 'Spec', '{"rules": {"a": {"match": "a", "push": "mian"}}}')
  await underlined('error').toEqual(['"push": "mian"'])
  await alert(page).toContain('The spec has errors')
  await page.getByRole('button', { name: /did you mean "main"/ }).click()
  await expect.poll(() => page.evaluate(() => String(getSelection()))).toBe('"push": "mian"')
  await replaceText(page, 'Spec', '{"rules": {"a": {"regex": "\\d"}}}')
  await page.getByRole('button', { name: /not JSON: invalid escape/ }).waitFor()
  await replaceText(page, 'Spec', '{"rules": {"name": {"regex": "[a-z]+"}, "if": "if"}}')
  await underlined('warning').toEqual(['"if": "if"'])
  await marks(page).toEqual(['name:ab'])
})

test('rules that are pasted as JavaScript get a hint, and can be converted', async () => {
  const page = await open(link(NESTED, '12+3'))
  await replaceText(page, 'Spec', "compile({ rules: { digits: { match: /\\d+/, value: Number }, op: ['+', '-'] } })")
  await page.getByRole('button', { name: /looks like JavaScript.*double quotes/ }).waitFor()
  await button(page, 'Convert to JSON').click()
  await status(page, 'Notice').toContain('"value" and "extend" were left out')
  await marks(page).toEqual(['digits:12', 'op:+', 'digits:3'])
})

test('an edit survives a reload, a new tab and a look at an example', async () => {
  const page = await open(link(NESTED, 'ab'))
  await replaceText(page, 'Spec', '{"rules": {"mine": {"regex": "[a-z]"}}}')
  await marks(page).toEqual(['mine:a', 'mine:b'])
  await page.reload()
  await marks(page).toEqual(['mine:a', 'mine:b'])
  const other = await page.context().newPage()
  await other.goto(page.url())
  await marks(other).toEqual(['mine:a', 'mine:b'])
  await page.getByLabel('Example').selectOption('JSON')
  await page.reload()
  await marks(page).toContain('lbrace:{')
  await page.getByLabel('Example').selectOption('Edited')
  await marks(page).toEqual(['mine:a', 'mine:b'])
})

test('a shared link restores the spec and the text', async () => {
  const page = await open('', { permissions: ['clipboard-read', 'clipboard-write'] })
  await replaceText(page, 'Spec', '{"rules": {"any": {"regex": ".", "flags": "u"}}}')
  await replaceText(page, 'Text', 'é😀')
  await button(page, 'Share').click()
  await status(page, 'Notice').toContain('Link copied')
  const copied = await page.evaluate(() => navigator.clipboard.readText())
  await marks(await open(new URL(copied).hash)).toEqual(['any:é', 'any:😀'])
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
  await button(page, 'Choose a file').waitFor()
  await openTab(page, 'Text')
  await alert(page).toContain('stopped after 8 seconds')
  await replaceText(page, 'Text', 'aab')
  await marks(page).toEqual(['slow:aab'])
})

test('markup and code in a spec, a text or a file stay text', async () => {
  const markup = '<u id="made">x</u>'
  const page = await open(link({ modes: { [markup]: { [markup]: markup } } }, markup))
  await marks(page).toEqual([`${markup}:${markup}`])
  await openTab(page, 'Automaton')
  await page.getByRole('img', { name: `The DFA of mode ${markup}` }).waitFor()
  const chooser = page.waitForEvent('filechooser')
  await button(page, 'Open file').click()
  await (await chooser).setFiles({ name: '<u id=made>', mimeType: 'text/html', buffer: Buffer.from(markup) })
  await expect.poll(() => page.locator('.tokens .token').allTextContents()).toEqual([markup])
  expect(await page.locator('#made').count()).toBe(0)
  await replaceText(page, 'Spec', '({ rules: { a: "a" } })')
  await page.getByRole('button', { name: /looks like JavaScript/ }).waitFor()
})

test('Graphviz loads on demand and draws the chosen mode', async () => {
  const page = await open(link(NESTED, 'ab'))
  await marks(page).toEqual(['word:ab'])
  const hasLoaded = () => page.workers().some((worker) => worker.url().includes('graph'))
  expect(hasLoaded()).toBe(false)
  await openTab(page, 'Automaton')
  const image = page.locator('.drawing img')
  await expect.poll(() => image.evaluate((img: HTMLImageElement) => img.naturalWidth)).toBeGreaterThan(100)
  expect(hasLoaded()).toBe(true)
  const first = await image.getAttribute('src')
  await page.getByRole('combobox', { name: 'Mode' }).selectOption('inside')
  await expect.poll(() => image.getAttribute('src')).not.toBe(first)
  const viewer = await page.context().newPage()
  await viewer.goto((await image.getAttribute('src')) as string)
  expect(await viewer.locator('text').allTextContents()).toEqual(expect.arrayContaining(['number', 'close (pop)']))
})

test.each([
  ['Access log', 'address'],
  ['SQL', 'keyword'],
])('the automaton of %s is drawn in parts that can be read', async (title, rule) => {
  const page = await open()
  await page.getByLabel('Example').selectOption(title)
  await openTab(page, 'Automaton')
  const image = page.locator('.drawing img')
  const scale = () => image.evaluate((img: HTMLImageElement) => img.width / img.naturalWidth)
  const said = () => page.getByRole('status', { name: 'Drawing status' }).locator('span').textContent()
  await expect.poll(said).toMatch(/^States: \d\d of \d{3,}\. .* or choose one rule/)
  await expect.poll(scale).toSatisfy((value: number) => value > 0.7 && value < 1.1)

  await page.getByRole('combobox', { name: 'Rule' }).selectOption(rule)
  await expect.poll(said).toMatch(/go on from it\.$/)
  const doors = page.getByRole('button', { name: /Go on from state/ })
  const names = () => doors.evaluateAll((all) => all.map((door) => door.ariaLabel))
  const first = await names()
  await doors.first().click()
  await expect.poll(names).not.toContain(first[0])
  await button(page, 'Back').click()
  await expect.poll(names).toEqual(first)
})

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

test('the race plots all three, or says why it cannot', async () => {
  const page = await open(link(NESTED, 'lexer(12345)'))
  await openTab(page, 'Race')
  await button(page, 'Start the race').click()
  const rows = page.getByRole('table', { name: 'Speed' }).getByRole('row')
  await expect
    .poll(() => rows.allTextContents())
    .toEqual(['spanlex', 'Chevrotain', 'moo'].map((name) => expect.stringMatching(`^${name}[\\d.,]+ MB/s$`)))
  expect(await page.locator('figcaption').textContent()).toContain('41,667 times over: 500 kB and 166,668 tokens')
  await replaceText(page, 'Spec', JSON.stringify({ ...NESTED, strategy: 'posix' }))
  await button(page, 'Race again').click()
  await alert(page).toContain('posix')
})

test('the keyboard reaches the editors and the tabs, and leaves them', async () => {
  const page = await open(link(NESTED, 'ab'))
  await status(page, 'Spec status').toContain('Compiled')
  await editor(page, 'Spec').press('Tab')
  const focused = () => page.evaluate(() => document.activeElement?.ariaLabel ?? document.activeElement?.textContent)
  expect(await focused()).toMatch(/notes?$/)
  await page.keyboard.press('Tab')
  expect(await focused()).toBe('Text')
  await page.keyboard.press('ArrowRight')
  await page.keyboard.press('Tab')
  expect(await focused()).toBe('Choose a file')
  for (const key of ['Shift+Tab', 'Home', 'Tab', 'x']) await page.keyboard.press(key)
  await marks(page).toEqual(['word:xab'])
})

test('it follows the colour scheme, and fits a narrow screen', async () => {
  const page = await open('', { colorScheme: 'dark', viewport: { width: 340, height: 700 } })
  const brightness = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)))
  await marks(page).toContain('keyword:let')
  expect(await brightness()).toBeLessThan(50)
  await button(page, 'Switch between light and dark').click()
  expect(await brightness()).toBeGreaterThan(200)
  for (const name of ['Text', 'File', 'Automaton', 'Race']) {
    await openTab(page, name)
    const overflow = await page
      .locator('html, [role=tabpanel]')
      .evaluateAll((all) => Math.max(...all.map((each) => each.scrollWidth - each.clientWidth)))
    expect(overflow, name).toBe(0)
  }
})

test('--serve runs it on loopback', async () => {
  const server = spawn(process.execPath, [...BUILD, '--serve'], { stdio: ['ignore', 'pipe', 'inherit'] })
  onTestFinished(() => void server.kill())
  const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, 'data').then(String)) ?? []
  expect(url).toBeDefined()
  await marks(await open('', {}, url)).toContain('keyword:let')
})
