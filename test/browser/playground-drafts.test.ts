// No action loses what the user wrote.

import type { Page } from 'puppeteer-core'
import { test } from 'vitest'
import { IS_FULL } from '../support/effort.js'
import {
  button,
  COMMAND,
  clickButton,
  EXAMPLE,
  inBrowsers,
  labelled,
  link,
  marks,
  pick,
  picked,
  press,
  replaceText,
  status,
  text,
  texts,
} from './support/playground.js'

const spec = (name: string) => JSON.stringify({ rules: { [name]: { regex: '.+' } } })
const drafts = (page: Page) => texts(page, `${EXAMPLE} [label=Yours] option`)
const FIRST = 'Draft 1 (Interpolation)'

async function write(page: Page, name: string) {
  await page.bringToFront()
  await replaceText(page, 'Spec', spec(name))
  await replaceText(page, 'Text', 'text')
  await marks(page).toEqual([`${name}:text`])
}

inBrowsers(IS_FULL ? ['Chromium', 'Firefox'] : ['Chromium'], (open) => {
  test('a link replaces nothing, even once it is edited, and Back leaves it', async () => {
    const page = await open()
    await write(page, 'mine')
    // In Firefox, the driver's own calls wait for a load that a change of hash never brings.
    const go = (steps: number) => page.evaluate((steps) => history.go(steps), steps)
    await page.evaluate((hash) => location.assign(hash), link(spec('theirs'), 'x'))
    await picked(page).toBe('Shared link')
    await go(-1)
    await marks(page).toEqual(['mine:text'])
    await go(1)
    await marks(page).toEqual(['theirs:x'])
    await press(page, ['y'], labelled('Text'))
    await page.reload()
    await marks(page).toEqual(['theirs:yx'])
    await drafts(page).toEqual(['Draft 2 (Shared link)', FIRST])
    await go(-1)
    await marks(page).toEqual(['mine:text'])
  })

  test('an edit of an example is a draft of its own, unless it is taken back', async () => {
    const page = await open()
    await write(page, 'mine')
    await pick(page, 'JSON')
    await status(page, 'Notice').toContain(`${FIRST} is kept`)
    await press(page, [' ', 'Backspace'], labelled('Spec'))
    await picked(page).toBe('JSON')
    await replaceText(page, 'Text', '1')
    await pick(page, 'CSS')
    await page.reload()
    await picked(page).toBe('CSS')
    await drafts(page).toEqual(['Draft 2 (JSON)', FIRST])
    await pick(page, 'Draft 2 (JSON)')
    await marks(page).toEqual(['number:1'])
    await pick(page, FIRST)
    await press(page, [`${COMMAND}+z`], labelled('Spec'))
    await marks(page).toEqual(['mine:text'])

    await page.click(button('Delete this draft'), { count: 2 })
    await drafts(page).toEqual(['Draft 2 (JSON)'])
    await clickButton(page, 'Undo')
    await marks(page).toEqual(['mine:text'])
  })

  test('two tabs keep the work of both', async () => {
    const older = await open()
    await write(older, 'first')
    const newer = await open()
    await marks(newer).toEqual(['first:text'])
    await write(newer, 'second')
    await older.bringToFront()
    await drafts(older).toEqual([FIRST, 'Draft 2 (copy)'])
    await pick(older, 'JSON')
    await older.reload()
    await pick(older, FIRST)
    await marks(older).toEqual(['second:text'])
    await pick(older, 'Draft 2 (copy)')
    await marks(older).toEqual(['first:text'])
  })

  test('what the first release kept is found, and a browser with no room says so', async () => {
    const page = await open()
    const old = { work: { spec: spec('work'), text: 'a' }, draft: { spec: spec('draft'), text: 'b' } }
    await page.evaluate((json) => localStorage.setItem('spanlex-playground', json), JSON.stringify(old))
    await page.reload()
    await pick(page, 'Draft 1 (Edited)')
    await marks(page).toEqual(['draft:b'])
    await page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException('', 'QuotaExceededError')
      }
    })
    await write(page, 'unkept')
    await pick(page, 'Draft 2 (Edited)')
    await marks(page).toEqual(['work:a'])
    await text(page, '.spec [role=alert]').toContain('will not keep Draft 1')
    await pick(page, 'Draft 1 (Edited)')
    await marks(page).toEqual(['unkept:text'])
  })
})
