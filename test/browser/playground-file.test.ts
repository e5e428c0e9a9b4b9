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

test('any part of a large file shows its true tokens and mode stack', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'spanlex-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, 'large.txt')
  const line = `<${'x'.repeat(97)}>\n`
  const half = line.repeat(500_000)
  for (const part of ['[', half, '<a!b>\n', half, ']end']) appendFileSync(path, part)

  const page = await open(link(SPEC, ''))
  const chooser = page.waitForEvent('filechooser')
  await button(page, 'Open file').click()
  await (await chooser).setFiles(path)
  await status(page, 'Scan status').toBe('Done')
  expect(await page.locator('dd').allTextContents()).toEqual([
    '100 MB',
    expect.stringMatching(/MB\/s$/),
    expect.any(String),
    '3,000,008',
  ])
  const counts = await page.getByRole('table', { name: 'Tokens by type' }).getByRole('row').allTextContents()
  expect(counts).toEqual(['open1,000,002', 'close1,000,002', 'item1,000,002', 'end1', '$error1'])

  await list(page, 'Errors').getByRole('option').click()
  await selected(page).toEqual(['500001:3', '50000003', '$error', '!', 'top › list › tag'])

  await page.getByText('bytes 50000003–50000004 in top › list › tag').waitFor()

  await page.getByRole('spinbutton', { name: 'Line' }).fill('750000')
  await page.keyboard.press('Enter')
  await selected(page).toEqual(['750000:1', '74999807', 'open', '<', 'top › list'])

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
  await selected(page).toEqual(['1000002:2', '100000008', 'end', 'end', 'top'])
  await page.keyboard.press('ArrowUp')
  await selected(page).toEqual(['1000002:1', '100000007', 'close', ']', 'top › list'])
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

test('an empty file is done, and a spec that cannot stream says so', async () => {
  const page = await open(link(SPEC, ''))
  await page.locator('.cm-content').first().waitFor()
  await drop(page, 'empty', '')
  await status(page, 'Scan status').toBe('Done')
  await replaceText(page, 'Spec', '{"rules": {"twice": {"regex": "(a)\\\\1"}}}')
  await button(page, 'Scan again').click()
  await alert(page).toContain('Rule "twice" has a host pattern')
})

test('a UTF-16 file is told to be saved as UTF-8', async () => {
  const page = await open(link(SPEC, ''))
  await openTab(page, 'File')
  const file = { name: 'wide.txt', mimeType: 'text/plain', buffer: Buffer.from('\ufeff[<a>]', 'utf16le') }
  const chooser = page.waitForEvent('filechooser')
  await button(page, 'Open file').click()
  await (await chooser).setFiles(file)
  await alert(page).toContain('Save it as UTF-8')
})
