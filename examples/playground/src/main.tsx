import { render } from 'preact'
import { messageOf } from './lexing/labels.js'
import { fromFragment } from './share.js'
import { announce, followEditors, setWork } from './state.js'
import { App } from './ui/app.js'
import { acceptDrops } from './ui/file-input.js'

async function openLink(): Promise<void> {
  try {
    if (location.hash.length > 1) setWork(await fromFragment(location.hash.slice(1)))
  } catch (error) {
    announce(`The link could not be opened: ${messageOf(error)}.`)
  }
}

addEventListener('hashchange', openLink)
await openLink()
followEditors()
acceptDrops()
render(<App />, document.body)
