// utf8.ts for Node, which can check bytes without decoding them.

export { isUtf8 } from 'node:buffer'
