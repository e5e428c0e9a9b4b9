// The shipped specs that are written as programs. The build saves each as examples/NAME.json, which git ignores.

export { c, cpp } from './c.js'
export { go } from './go.js'
export { html } from './html.js'
export { java } from './java.js'
export { javascript, jsx, tsx, typescript } from './javascript.js'
export { rust } from './rust.js'
