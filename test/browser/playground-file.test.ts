import { appendFileSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { alert, button, link, openTab, replaceText, status, usePlayground } from './support/playground.js'

const open = usePlayground()

const SPEC = {
  modes: {
    top: { open: { match: '[', push: 'list' }, end: 'end' },
    list: {
      space: { match: { regex: '\\s+' }, skip: true },
      open: { match: '<', push: 'tag' },
      close: { match: ']', pop: true },
    },
    tag: { item: { regex: '[a-z\\n]+' }, close: { match: '>', pop: true } },
  },
}

const list = (page: Page, name: string) => page.getByRole('listbox', { name })

/** Place, offset, type, text and stack. */
const selected = (page: Page) =>
  expect.poll(() =>
    list(page, 'Tokens')
      .locator('[aria-selected=true]')
      .locator('.place, .offset, .type, .token, .stack')
      .allTextContents(),
  )

async function drop(page: Page, name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([file.text], file.name))
      return transfer
    },
    { name, text },
  )
  await page.locator('.cm-content').first().dispatchEvent('drop', { dataTransfer })
}

async function choose(page: Page, file: string | Buffer) {
  const chooser = page.waitForEvent('filechooser')
  await button(page, 'Open file').click()
  await (await chooser).setFiles(
    typeof file === 'string' ? file : { name: 'file', mimeType: 'text/plain', buffer: file },
  )
}

test('any part of a file of 1 GB shows its true tokens and mode stack, up to the last', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'spanlex-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, 'large.txt')
  const line = `<${'x'.repeat(97)}>\n`
  const half = Array<Buffer>(50).fill(Buffer.from(line.repeat(100_000)))
  for (const part of ['[', ...half, '<a!b>\n', ...half, ']end']) appendFileSync(path, part)

  const page = await open(link(SPEC, ''))
  await choose(page, path)
  await status(page, 'Scan status').toBe('Done')
  expect(await page.locator('dd').allTextContents()).toEqual([
    '1 GB',
    expect.stringMatching(/MB\/s$/),
    expect.any(String),
    '30,000,008',
  ])
  const counts = await page.getByRole('table', { name: 'Tokens by type' }).getByRole('row').allTextContents()
  expect(counts).toEqual(['open10,000,002', 'close10,000,002', 'item10,000,002', 'end1', '$error1'])

  await list(page, 'Errors').getByRole('option').click()
  await selected(page).toEqual(['5000001:3', '500000003', '$error', '!', 'top › list › tag'])

  await page.getByText('bytes 500000003–500000004 in top › list › tag').waitFor()

  await page.getByRole('spinbutton', { name: 'Line' }).fill('7500000')
  await page.keyboard.press('Enter')
  await selected(page).toEqual(['7500000:1', '749999807', 'open', '<', 'top › list'])

  // The wheel moves by rows, however long the list, and the place outlasts a change of tab and of layout.
  const top = () => expect.poll(async () => Number(await page.getByLabel('Position in tokens').inputValue()))
  const before = Number(await page.getByLabel('Position in tokens').inputValue())
  await list(page, 'Tokens').hover()
  await page.mouse.wheel(0, 260)
  await top().toBe(before + 10)
  await openTab(page, 'Text')
  await page.setViewportSize({ width: 400, height: 800 })
  await openTab(page, 'File')
  await list(page, 'Tokens').hover()
  await page.mouse.wheel(0, -260)
  await top().toBe(before)

  await list(page, 'Tokens').press('End')
  await selected(page).toEqual(['10000002:2', '1000000008', 'end', 'end', 'top'])
  await page.keyboard.press('ArrowUp')
  await selected(page).toEqual(['10000002:1', '1000000007', 'close', ']', 'top › list'])
  expect(await list(page, 'Tokens').getByRole('option').count()).toBeLessThan(100)
})

test('a scan of 1 GB can be browsed while it runs, and after it is cancelled', async () => {
  const page = await open(link(SPEC, '[<a>]'))
  await openTab(page, 'File')
  await button(page, 'Repeat the text to 1 GB').click()
  await list(page, 'Tokens').getByRole('option').nth(2).click()
  await selected(page).toEqual(['1:3', '2', 'item', 'a', 'top › list › tag'])
  await button(page, 'Cancel').click()
  await status(page, 'Scan status').toBe('Cancelled')
  const tokens = Number((await page.locator('dd').last().innerText()).replaceAll(',', ''))
  expect(tokens).toBeLessThan(1e9)
  await list(page, 'Tokens').press('End')
  await selected(page).toEqual(expect.arrayContaining([`1:${tokens}`, '[<a>]'[(tokens - 1) % 5]]))
})

test('a dropped file picks the example for its extension, but never replaces an edit', async () => {
  const page = await open()
  const types = () => expect.poll(() => list(page, 'Tokens').locator('.type').allTextContents())
  await drop(page, 'data.JSON', '[1]')
  await types().toEqual(['lbracket', 'number', 'rbracket'])
  await replaceText(page, 'Spec', '{"rules": {"all": {"regex": ".+"}}}')
  await page.getByText('The spec has changed').waitFor()
  await drop(page, 'data.csv', 'a,b')
  await types().toEqual(['all'])
})

const texts = (page: Page) => expect.poll(() => list(page, 'Tokens').locator('.token').allTextContents())

test('an empty file is done, and a spec with a host pattern works', async () => {
  const page = await open(link({ rules: { twice: { regex: '(.)\\1' } } }, ''))
  await choose(page, Buffer.alloc(0))
  await status(page, 'Scan status').toBe('Done')
  await choose(page, Buffer.from('aabb'))
  await texts(page).toEqual(['aa', 'bb'])
})

test('a token that never ends stops the scan, and those before it can be read', async () => {
  const page = await open(link(SPEC, ''))
  await choose(page, Buffer.from(`[<${'x'.repeat(40e6)}`))
  await alert(page).toContain('line 1, column 3')
  await texts(page).toEqual(['[', '<'])
})

const WORDS = { rules: { word: { regex: '\\S+' }, space: { match: { regex: '\\s+' }, skip: true } } }

test('malformed bytes get a warning, and another encoding can be chosen', async () => {
  const page = await open(link(WORDS, ''))
  await choose(page, Buffer.from('5 \n\x80 K\xf6ln', 'latin1'))
  await status(page, 'Encoding warning').toContain('not valid UTF-8, first at line 2, column 1')
  await texts(page).toEqual(['5', '\ufffd', 'K\ufffdln'])
  await button(page, 'Try windows-1252').click()
  await texts(page).toEqual(['5', '€', 'Köln'])
  expect(await page.getByRole('status', { name: 'Encoding warning' }).count()).toBe(0)
  await page.getByRole('combobox', { name: 'Encoding' }).selectOption('windows-1251')
  await texts(page).toEqual(['5', 'Ђ', 'Kцln'])

  const labels = await page
    .locator('[aria-label=Encoding] option')
    .evaluateAll((all: HTMLOptionElement[]) =>
      all
        .filter(({ value }) => value && value !== 'latin1')
        .map(({ value }) => [value, new TextDecoder(value).encoding]),
    )
  expect(labels.length).toBeGreaterThan(30)
  expect(labels.filter(([label, name]) => label !== name)).toEqual([])
})

test('UTF-16 is read by its mark, or by its look', async () => {
  const page = await open(link(WORDS, ''))
  await choose(page, Buffer.from('\ufeffgröße 🦀', 'utf16le'))
  await texts(page).toEqual(['größe', '🦀'])
  await page.getByRole('combobox', { name: 'Encoding' }).selectOption('utf-8')
  await status(page, 'Encoding warning').toContain('byte-order mark of UTF-16LE')
  await choose(page, Buffer.from('one two', 'utf16le').swap16())
  await texts(page).toEqual(['one', 'two'])
  await status(page, 'Encoding warning').toContain('looks like UTF-16BE')
})
