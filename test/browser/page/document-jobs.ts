import { openDocument } from 'spanlex/document'
import { nested, rows, same } from './compare.js'

const INSERTS = ['/*', '*/', '<', '>', '\n', '\r', 'größe ', '\ud835', '\udc9c', '12', '']

export const documentJobs = {
  /** After each edit, the tokens around it and at the end against a fresh tokenize. Returns how many were compared. */
  editDocument(edits: number) {
    const lexer = nested()
    let text = 'größe 42 /* a\nb */ <x<y>> 日本語\r\n'.repeat(5000)
    const document = openDocument(lexer, text)
    let seed = 1
    const below = (limit: number) => {
      seed = (seed * 48271) % 0x7fffffff
      return seed % limit
    }
    let compared = 0
    for (let edit = 0; edit < edits; edit++) {
      const from = below(text.length - 8)
      const [to, insert] = [from + below(8), INSERTS[below(INSERTS.length)]]
      document.edit(from, to, insert)
      text = text.slice(0, from) + insert + text.slice(to)
      const fresh = lexer.tokenize(text, { unmatched: 'token' })
      for (const start of [Math.max(0, from - 100), text.length - 200]) {
        const end = Math.min(start + 200, text.length)
        const expected = []
        for (let i = 0; i < fresh.length; i++)
          if (fresh.start(i) < end && fresh.end(i) > start) expected.push(fresh.at(i))
        compared += same(`edit ${edit}`, rows(document.tokens(start, end)), rows(expected))
      }
    }
    return compared
  },
}
