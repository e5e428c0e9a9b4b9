// Two references for xml.json, since neither shows every token. Expat, through Python, cuts the DTD into tokens but
// gives a tag whole. Lezer's grammar cuts tags, but does not read a DTD.

import { execFileSync } from 'node:child_process'
import { parser } from '@lezer/xml'

/** With no other handler set, the default one gets every piece of the text as it was written. */
const EXPAT = `
import json, sys, pyexpat
def pieces(text):
    found = []
    parser = pyexpat.ParserCreate('utf-8')
    parser.DefaultHandler = found.append
    try:
        parser.Parse(text.encode(), True)
    except pyexpat.ExpatError:
        return None
    return found
json.dump([pieces(text) for text in json.load(sys.stdin.buffer)], sys.stdout)
`

/** Expat gives text and CDATA a line at a time, and `a*` or `)+` in a DTD as one piece. */
function recut(pieces: string[]) {
  const tokens: string[] = []
  const isText = (piece: string) => !/^[<&]/.test(piece)
  let inRoot = false
  let inCdata = false
  for (const piece of pieces) {
    inRoot ||= /^<[^!?]/.test(piece)
    const continues = inRoot
      ? inCdata || (isText(piece) && isText(tokens.at(-1)))
      : /^[ \t\r\n]{2}/.test(tokens.at(-1)?.[0] + piece)
    if (continues) tokens[tokens.length - 1] += piece
    else if (!inRoot && /.[?*+]$/.test(piece)) tokens.push(piece.slice(0, -1), piece.slice(-1))
    else tokens.push(piece)
    inCdata = inCdata ? piece !== ']]>' : piece === '<![CDATA['
  }
  return tokens
}

/** For each document, the texts of its tokens, or null if it is not well-formed. */
export function scanWithExpat(documents: string[]) {
  const output = execFileSync('python3', ['-c', EXPAT], { input: JSON.stringify(documents), maxBuffer: 2 ** 28 })
  return JSON.parse(output.toString()).map((pieces) => pieces && recut(pieces))
}

const TYPES = {
  Text: 'text',
  EntityReference: 'reference',
  CharacterReference: 'reference',
  Cdata: 'cdata',
  Comment: 'comment',
  ProcessingInst: 'instruction',
  StartTag: 'open',
  StartCloseTag: 'openEnd',
  TagName: 'tagName',
  AttributeName: 'attribute',
  Is: 'equals',
  AttributeValue: 'string',
  EndTag: 'close',
  SelfCloseEndTag: 'closeEmpty',
}

/** The tokens as `type text`, comments included. */
export function scanWithLezer(text: string) {
  const tokens: string[] = []
  parser.parse(text).iterate({
    enter({ name, from, to }) {
      if (name in TYPES) tokens.push(`${TYPES[name]} ${text.slice(from, to)}`)
      return !(name in TYPES)
    },
  })
  return tokens
}
