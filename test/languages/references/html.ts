// The reference for html.json: the tokens that parse5's parser is given. It is the parser that says where text is raw.
//
// Its tokens are whole tags, so ours are joined into the same: each tag with its name, and each attribute with its value.

import { Parser } from 'parse5'

/** `type start end`, with a tag's name after it. What lies between the others is text. */
export function parse5Spans(text: string): string[] {
  const parser = new Parser({ sourceCodeLocationInfo: true })
  const found: string[] = []
  let done = 0
  const addText = (end: number) => done < end && found.push(`text ${done} ${end}`)
  const kinds = { onStartTag: 'startTag', onEndTag: 'endTag', onComment: 'comment', onDoctype: 'doctype' }
  const handler = Object.create(null)
  for (const name of ['onCharacter', 'onNullCharacter', 'onWhitespaceCharacter', 'onEof', ...Object.keys(kinds)]) {
    handler[name] = (token) => {
      if (name in kinds) {
        const { startOffset, endOffset, attrs = {} } = token.location
        addText(startOffset)
        done = Math.min(endOffset, text.length)
        const tag = token.tagName === undefined ? '' : ` ${token.tagName}${token.selfClosing ? '/' : ''}`
        found.push(`${kinds[name]} ${startOffset} ${done}${tag}`)
        const places = Object.entries(attrs).sort((a, b) => a[1].startOffset - b[1].startOffset)
        for (const [key, place] of places) found.push(`attribute ${place.startOffset} ${place.endOffset} ${key}`)
      }
      parser[name](token)
    }
  }
  parser.tokenizer.handler = handler
  parser.tokenizer.write(text, true)
  addText(text.length)
  return found
}

const lowered = (name: string) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())

/** Our tokens in that form. parse5 drops `</>`, a repeated attribute, and a tag that the input ends in. */
export function joinedSpans(lexer, text: string): string[] {
  const found: string[] = []
  let done = 0
  let tag = { type: '', start: 0, name: '', keys: new Map() }
  let attribute = { start: 0, end: 0 }
  const addText = (end: number) => done < end && found.push(`text ${done} ${end}`)
  const add = (type: string, start: number, end: number, rest = '') => {
    addText(start)
    found.push(`${type} ${start} ${end}${rest}`)
    done = end
  }
  const tokens = lexer.tokenize(text, { keepSkipped: true, keepBom: true })
  for (let i = 0; i < tokens.length; i++) {
    const [type, start, end] = [tokens.type(i), tokens.start(i), tokens.end(i)]
    if (type === 'open' || type === 'openEnd')
      tag = { type: type === 'open' ? 'startTag' : 'endTag', start, name: '', keys: new Map() }
    else if (type === 'tagName') tag.name = lowered(tokens.text(i))
    else if (type === 'attribute') {
      attribute = { start, end }
      if (!tag.keys.has(lowered(tokens.text(i)))) tag.keys.set(lowered(tokens.text(i)), attribute)
    } else if (type === 'string') attribute.end = end
    else if (type === 'close' || type === 'closeEmpty') {
      add(tag.type, tag.start, end, ` ${tag.name}${type === 'close' ? '' : '/'}`)
      for (const [key, place] of tag.keys) found.push(`attribute ${place.start} ${place.end} ${key}`)
    } else if (type === 'doctype' || (type === 'comment' && tokens.text(i) !== '</>')) add(type, start, end)
  }
  addText(text.length)
  return found
}
