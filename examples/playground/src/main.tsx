import { render } from 'preact'
import { followText } from './colouring.js'
import { messageOf } from './lexing/labels.js'
import { fromFragment } from './share.js'
import { announce, followSpec, keepWork, openLinked, restoreWork } from './state.js'
import { App } from './ui/app.js'
import { acceptDrops } from './ui/file-input.js'

async function openLink(): Promise<void> {
  try {
    if (location.hash.length > 1) openLinked(await fromFragment(location.hash.slice(1)))
  } catch (error) {
    announce(`The link could not be opened: ${messageOf(error)}.`)
  }
}

addEventListener('hashchange', openLink)
restoreWork()
await openLink()
keepWork()
followSpec()
followText()
acceptDrops()
render(<App />, document.body)
