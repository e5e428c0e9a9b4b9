// What is huge, or waits for a limit of time.

import { appendFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import {
  alert,
  chooseFile,
  click,
  clickButton,
  EXAMPLE,
  goToLine,
  inBrowsers,
  LISTS,
  labelled,
  link,
  marks,
  openTab,
  pick,
  press,
  read,
  replaceText,
  scratchFile,
  selected,
  status,
  TOKENS,
  text,
  texts,
  tokens,
} from './support/playground.js'

inBrowsers(['Chromium', 'Firefox'], (open, browser) => {
  test('any part of a file of 1 GB shows its true tokens and mode stack, up to the last', async () => {
    const path = scratchFile('')
    const line = `<${'x'.repeat(97)}>\n`
    const half = Array<Buffer>(50).fill(Buffer.from(line.repeat(100_000)))
    for (const part of ['[', ...half, '<a!b>\n', ...half, ']end']) appendFileSync(path, part)

    const page = await open(link(LISTS, ''))
    await chooseFile(page, path)
    await status(page, 'Scan status').toBe('Done')
    expect(await read(page, 'dd')).toEqual(['1 GB', expect.stringMatching(/MB\/s$/), expect.any(String), '30,000,008'])
    const counts = await read(page, `${labelled('Tokens by type')} tr`)
    expect(counts).toEqual(['open10,000,002', 'close10,000,002', 'item10,000,002', 'end1', '$error1'])

    await click(page, `${labelled('Errors')} [role=option]`)
    await selected(page).toEqual(['5000001:3', '500000003', '$error', '!', 'top › list › tag'])

    await text(page, '.chosen').toBe('bytes 500000003–500000004 in top › list › tag')

    await goToLine(page, 7_500_000)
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

  test('twelve strings of 20 MB are listed, and one is shown as far as the page can', async () => {
    const path = scratchFile('', 'strings.json')
    for (const letter of 'abcdefghijkl') appendFileSync(path, `"${letter.repeat(20e6)}"\n`)
    const page = await open()
    await chooseFile(page, path)
    await tokens(page).toEqual(Array.from('abcdefghijkl', (letter) => `"${letter.repeat(199)}…`))
    await click(page, `${TOKENS} [aria-posinset="2"]`)
    await clickButton(page, 'Whole text')
    await text(page, 'dialog p').toContain('the first 100,000 of 20,000,002 characters')
  })

  test('a host pattern is refused a file of 120 MB, and takes one of 32 MiB', async () => {
    const page = await open(link({ rules: { twice: { regex: '(.)\\1+' } } }, ''))
    await chooseFile(page, scratchFile(Buffer.alloc(120e6, 'aabb')))
    await alert(page).toContain('files of up to 32 MiB')
    await chooseFile(page, scratchFile(Buffer.alloc(32 << 20, 'a'.repeat(512) + 'b'.repeat(512))))
    await texts(page, 'dd').toContain('65,536')
  })

  test('each example compiles without a warning and matches its sample', async () => {
    const page = await open()
    await status(page, 'Spec status').toContain('Compiled')
    const titles = await read(page, `${EXAMPLE} option`)
    for (const title of titles.slice(1)) {
      await pick(page, title)
      await texts(page, '.status[aria-busy=true]').toEqual([])
      await status(page, 'Spec status').toContain('Compiled')
      expect((await read(page, '.cm-content .token')).length, title).toBeGreaterThan(20)
      expect(await read(page, '[data-type="$error"]'), title).toEqual([])
    }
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
})
