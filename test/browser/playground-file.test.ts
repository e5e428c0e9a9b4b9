import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import type { Page } from 'puppeteer-core'
import { expect, test } from 'vitest'
import {
  alert,
  button,
  chooseFile,
  click,
  clickButton,
  goToLine,
  holdCalls,
  inBrowsers,
  LISTS,
  labelled,
  link,
  openTab,
  pick,
  picked,
  press,
  read,
  replaceText,
  scratchFile,
  select,
  selected,
  status,
  TOKENS,
  text,
  texts,
  tokens,
} from './support/playground.js'

const WORDS = { rules: { word: { regex: '\\S+' }, space: { match: { regex: '\\s+' }, skip: true } } }

const ENCODING = labelled('Encoding')

const choose = (page: Page, bytes: Uint8Array) => chooseFile(page, scratchFile(bytes))

async function drop(page: Page, name: string, text: string) {
  const editor = await page.waitForSelector('.cm-content')
  await editor?.evaluate(
    (target, name, text) => {
      const dataTransfer = new DataTransfer()
      dataTransfer.items.add(new File([text], name))
      target.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }))
    },
    name,
    text,
  )
}

inBrowsers(['Chromium', 'Firefox'], (open, browser) => {
  test('a scan can be browsed while it runs, waits for a line, and stays cancelled', async () => {
    // Short lines, so that the scan outlasts every step here.
    const page = await open(link(WORDS, 'a\n'))
    const count = async () => Number((await read(page, 'dd'))[3].replaceAll(',', ''))
    await openTab(page, 'File')
    await clickButton(page, 'Repeat the text to 1 GB')
    await tokens(page).not.toEqual([])
    const release = await holdCalls(page, /"progress"/)
    await page.waitForSelector('[data-held]')
    await click(page, `${TOKENS} [aria-posinset="3"]`)
    await selected(page).toContain('3:1')
    const line = (await count()) + 5
    await goToLine(page, line)
    await status(page, 'Line status').toContain('is not scanned yet')
    await selected(page).toEqual([])
    await release()
    await selected(page).toContain(`${line}:1`)

    await holdCalls(page, /"progress"/)
    await page.click(button('Cancel'), { count: 2 })
    await goToLine(page, (await count()) + 5)
    await status(page, 'Line status').toContain('the scan stopped at line')
    await status(page, 'Scan status').toBe('Cancelled')
    await press(page, ['End'], TOKENS)
    await selected(page).toContain(`${await count()}:1`)
  })

  test('an error or a line selects its token, whenever the answer comes, and a token can be read whole', async () => {
    const long = `${'x'.repeat(300)}\n\ny`
    const page = await open(link(LISTS, ''))
    await choose(page, Buffer.from(`[<a!b?>\n<${long}>]`))
    await texts(page, `${labelled('Errors')} .token`).toEqual(['!', '?'])
    const release = await holdCalls(page, /"errors"/, 1)
    await press(page, ['ArrowDown', 'ArrowDown'], labelled('Errors'))
    await selected(page).toEqual(['1:6', '5', '$error', '?', 'top › list › tag'])
    await release()
    // The worker answers in order, so the late answer has come by the time this one does.
    await clickButton(page, 'Whole text')
    await text(page, 'dialog pre').toBe('?')
    await press(page, ['Escape'])
    await text(page, '.chosen').toBe('bytes 5–6 in top › list › tag')

    await goToLine(page, 3)
    await status(page, 'Line status').toBe('No token starts on line 3. This is the next.')
    await press(page, ['ArrowUp'], TOKENS)
    await text(page, '.chosen').toContain('bytes 9–312')
    await clickButton(page, 'Whole text')
    await text(page, 'dialog pre').toBe(long)
    await press(page, ['Escape'])
    await goToLine(page, 9)
    await status(page, 'Line status').toContain('The file ends at line 4')
  })

  test("a file's name picks the example, but never replaces a choice or an edit", async () => {
    const page = await open()
    const types = () => texts(page, `${TOKENS} .type`)
    await drop(page, 'data.JSON', '[1]')
    await types().toEqual(['lbracket', 'number', 'rbracket'])
    await drop(page, 'data.csv', 'a;b')
    await status(page, 'Spec warning').toContain('the first line has semicolons and no commas')
    await clickButton(page, 'Use CSV with semicolons')
    await tokens(page).toContain('b')
    await drop(page, 'more.csv', 'c;d,e')
    await tokens(page).toContain('d,e')
    expect(await read(page, '.banner')).toEqual([])

    await pick(page, 'MySQL')
    await page.reload()
    await drop(page, 'dump.sql', '`a`')
    await status(page, 'Scan status').toBe('Done')
    await picked(page).toBe('MySQL')
    await drop(page, 'a.py', 'a')
    await status(page, 'Spec warning').toContain('Use Python')

    await replaceText(page, 'Spec', '{"rules": {"all": {"regex": ".+"}}}')
    await text(page, '.banner').toContain('The spec has changed')
    await drop(page, 'data.csv', 'a,b')
    await types().toEqual(['all'])
  })

  test('a file that has changed or gone, or a folder, is named as such and can be opened again', async () => {
    const page = await open(link(WORDS, ''))
    const path = scratchFile('one two\n'.repeat(200_000))
    await chooseFile(page, path)
    await status(page, 'Scan status').toBe('Done')
    await tokens(page).toContain('two')
    writeFileSync(path, 'three')
    await goToLine(page, 150_000)
    await alert(page).toContain('has changed or moved')
    await chooseFile(page, path, 'Open it again')
    await tokens(page).toEqual(['three'])
    rmSync(path)
    await clickButton(page, 'Scan again')
    await alert(page).toContain('has changed or moved')
    // Firefox's chooser takes no folder.
    if (browser === 'Firefox') return
    await clickButton(page, 'Close')
    mkdirSync(path)
    await chooseFile(page, path)
    await alert(page).toContain('folder')
  })

  test('an empty file is done, and a spec with a host pattern works up to its limit', async () => {
    const page = await open(link({ rules: { twice: { regex: '(.)\\1' } } }, ''))
    await choose(page, Buffer.alloc(0))
    await status(page, 'Scan status').toBe('Done')
    await choose(page, Buffer.from('aabb'))
    await tokens(page).toEqual(['aa', 'bb'])
    await choose(page, Buffer.alloc((32 << 20) + 1))
    await alert(page).toContain('The rule "twice" has a host pattern')
  })

  test('a token that never ends stops the scan, and those before it can be read', async () => {
    const page = await open(link(LISTS, ''))
    await choose(page, Buffer.from(`[<${'x'.repeat(40e6)}`))
    await alert(page).toContain("line 1, column 3 runs on past the page's limit of 32 MiB")
    await tokens(page).toEqual(['[', '<'])
  })

  test('malformed bytes get a warning, and another encoding can be chosen', async () => {
    const page = await open(link(WORDS, ''))
    await choose(page, Buffer.from('5 \n\x80 K\xf6ln', 'latin1'))
    await status(page, 'Encoding warning').toContain('not valid UTF-8, first at line 2, column 1')
    await tokens(page).toEqual(['5', '\ufffd', 'K\ufffdln'])
    await clickButton(page, 'Try windows-1252')
    await tokens(page).toEqual(['5', '€', 'Köln'])
    expect(await read(page, labelled('Encoding warning'))).toEqual([])
    await select(page, ENCODING, 'windows-1251')
    await tokens(page).toEqual(['5', 'Ђ', 'Kцln'])

    const labels = await page.$$eval(`${ENCODING} option`, (all) =>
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
    await tokens(page).toEqual(['größe', '🦀'])
    await select(page, ENCODING, 'utf-8')
    await status(page, 'Encoding warning').toContain('byte-order mark of UTF-16LE')
    await choose(page, Buffer.from('one two', 'utf16le').swap16())
    await tokens(page).toEqual(['one', 'two'])
    await status(page, 'Encoding warning').toContain('looks like UTF-16BE')
  })
})
