import { render } from 'preact'
import { followText } from './colouring.js'
import { keepWork } from './entries.js'
import { followSpec } from './state.js'
import { App } from './ui/app.js'
import { acceptDrops } from './ui/file-input.js'

await keepWork()
followSpec()
followText()
acceptDrops()
render(<App />, document.body)
