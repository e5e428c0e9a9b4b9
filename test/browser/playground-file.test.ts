import { appendFileSync } from 'node:fs'
import type { Page } from 'puppeteer-core'
import { expect, test } from 'vitest'
import {
  alert,
  chooseFile,
  click,
  clickButton,
  inEachBrowser,
  labelled,
  link,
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

const WORDS = { rules: { word: { regex: '\\S+' }, space: { match: { regex: '\\s+' }, skip: true } } }

const TOKENS = labelled('Tokens')
const ENCODING = labelled('Encoding')

/** Place, offset, type, text and stack. */
const selected = (page: Page) =>
  texts(page, `${TOKENS} [aria-selected=true] :is(.place, .offset, .type, .token, .stack)`)
const tokens = (page: Page) => texts(page, `${TOKENS} .token`)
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

inEachBrowser((open) => {
  test('any part of a file of 1 GB shows its true tokens and mode stack, up to the last', async () => {
    const path = scratchFile('')
    const line = `<${'x'.repeat(97)}>\n`
    const half = Array<Buffer>(50).fill(Buffer.from(line.repeat(100_000)))
    for (const part of ['[', ...half, '<a!b>\n', ...half, ']end']) appendFileSync(path, part)

    const page = await open(link(SPEC, ''))
    await chooseFile(page, path)
    await status(page, 'Scan status').toBe('Done')
    expect(await read(page, 'dd')).toEqual(['1 GB', expect.stringMatching(/MB\/s$/), expect.any(String), '30,000,008'])
    const counts = await read(page, `${labelled('Tokens by type')} tr`)
    expect(counts).toEqual(['open10,000,002', 'close10,000,002', 'item10,000,002', 'end1', '$error1'])

    await click(page, `${labelled('Errors')} [role=option]`)
    await selected(page).toEqual(['5000001:3', '500000003', '$error', '!', 'top › list › tag'])

    await text(page, '.chosen').toBe('bytes 500000003–500000004 in top › list › tag')

    await page.type(labelled('Line'), '7500000')
    await page.keyboard.press('Enter')
    await selected(page).toEqual(['7500000:1', '749999807', 'open', '<', 'top › list'])

    // The wheel moves by rows, however long the list, and the place outlasts a change of tab and of layout.
    const position = () => page.$eval(`input${labelled('Position in tokens')}`, (slider) => slider.valueAsNumber)
    const top = () => expect.poll(position)
    const before = await position()
    await page.hover(TOKENS)
    await page.mouse.wheel({ deltaY: 260 })
    await top().toBe(before + 10)
    await openTab(page, 'Text')
    await page.setViewport({ width: 400, height: 800 })
    await openTab(page, 'File')
    await page.hover(TOKENS)
    await page.mouse.wheel({ deltaY: -260 })
    await top().toBe(before)

    await press(page, ['End'], TOKENS)
    await selected(page).toEqual(['10000002:2', '1000000008', 'end', 'end', 'top'])
    await page.keyboard.press('ArrowUp')
    await selected(page).toEqual(['10000002:1', '1000000007', 'close', ']', 'top › list'])
    expect((await read(page, `${TOKENS} [role=option]`)).length).toBeLessThan(100)
  })

  test('a scan of 1 GB can be browsed while it runs, and after it is cancelled', async () => {
    const page = await open(link(SPEC, '[<a>]'))
    await openTab(page, 'File')
    await clickButton(page, 'Repeat the text to 1 GB')
    await click(page, `${TOKENS} [aria-posinset="3"]`)
    await selected(page).toEqual(['1:3', '2', 'item', 'a', 'top › list › tag'])
    await clickButton(page, 'Cancel')
    await status(page, 'Scan status').toBe('Cancelled')
    const count = Number((await read(page, 'dd'))[3].replaceAll(',', ''))
    expect(count).toBeLessThan(1e9)
    await press(page, ['End'], TOKENS)
    await selected(page).toEqual(expect.arrayContaining([`1:${count}`, '[<a>]'[(count - 1) % 5]]))
  })

  test('a dropped file picks the example for its extension, but never replaces an edit', async () => {
    const page = await open()
    const types = () => texts(page, `${TOKENS} .type`)
    await drop(page, 'data.JSON', '[1]')
    await types().toEqual(['lbracket', 'number', 'rbracket'])
    await replaceText(page, 'Spec', '{"rules": {"all": {"regex": ".+"}}}')
    await text(page, '.banner').toContain('The spec has changed')
    await drop(page, 'data.csv', 'a,b')
    await types().toEqual(['all'])
  })

  test('an empty file is done, and a spec with a host pattern works', async () => {
    const page = await open(link({ rules: { twice: { regex: '(.)\\1' } } }, ''))
    await choose(page, Buffer.alloc(0))
    await status(page, 'Scan status').toBe('Done')
    await choose(page, Buffer.from('aabb'))
    await tokens(page).toEqual(['aa', 'bb'])
  })

  test('a token that never ends stops the scan, and those before it can be read', async () => {
    const page = await open(link(SPEC, ''))
    await choose(page, Buffer.from(`[<${'x'.repeat(40e6)}`))
    await alert(page).toContain('line 1, column 3')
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
