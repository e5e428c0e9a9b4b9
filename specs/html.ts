// HTML, as the standard's tokenizer reads it. No text is an error.
//
// What follows a start tag depends on its name: the body of a script has no tags. So the name saves the mode for the
// content, and the `>` pops to it. Inside <svg> and <math> no element has raw text, a CDATA section is one, and `/>`
// closes an element. There the stack also keeps the mode that the element's end tag goes back to.

import type { ListedRule, Spec } from '../src/contract/spec.js'
import { ANY, type Modes, type Moves, peek, re, skip, token, words } from './rules.js'

const { raw } = String

/** The elements whose content has no tags, and the type of that content. References count only in `text`. */
const RAW: Readonly<Record<string, string>> = {
  script: 'rawText',
  style: 'rawText',
  iframe: 'rawText',
  noembed: 'rawText',
  noframes: 'rawText',
  noscript: 'rawText',
  xmp: 'rawText',
  textarea: 'text',
  title: 'text',
}

const FOREIGN = words('svg math')

/** The elements of SVG and MathML that hold HTML. */
const ISLANDS = words('foreignObject desc title mi mn mo ms mtext')

/** The start tags that close an open <svg> or <math>. */
const BREAKING = words(`b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li
  listing menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var`)

const NAME = re`(?&tagName)`

/** The rules for anything up to the end tag. In a script, `<!--` and then `<script>` make the next end tag text. */
function rawText(element: string, type: string): ListedRule[] {
  const end = `/${element}(?&nameEnd)`
  const escaped = `<!(?=--)(?:<script(?&nameEnd)(?&scriptChar)*(?:<${end})?|(?&scriptChar))*|`
  return [
    // Without the last lookahead the core would have to read the text again, to find where it last matched.
    token(type, re`(?:${element === 'script' ? escaped : ''}[^<]|<(?!${end}))+(?=<${end}|$)`, { next: 'rawClose' }),
    peek('<', { next: 'rawClose' }),
  ]
}

/** The modes for content of one kind, and for the names of the tags in it. */
function content(mode: string, startTags: ListedRule[], endTags: ListedRule[], own: ListedRule[] = []): Modes {
  const other = token('tagName', NAME, { next: mode, push: 'tag' })
  return {
    [mode]: [
      token('text', re`(?:[^<]|<(?![a-z/!?])|</$)+`),
      token('open', re`<(?=[a-z])`, { next: `${mode}Start` }),
      token('openEnd', re`</(?=[a-z])`, { next: `${mode}End` }),
      ...own,
      token('doctype', re`<!doctype[^>]*>?`),
      token(
        'comment',
        [
          re`<!--(?:-?>|[^]*?(?:--!?>|$))`,
          // What the standard calls a bogus comment, such as <?xml … ?> and <![endif]>.
          re`<(?:\?|!(?!--${own.length ? raw`|\[CDATA\[` : ''})|/(?=[^a-zA-Z]))[^>]*>?`,
        ],
        { skip: true, ignoreCase: false },
      ),
    ],
    [`${mode}Start`]: [...startTags, other],
    [`${mode}End`]: [...endTags, other],
  }
}

/** The start tags that change how HTML is read. `mode` is that of the content round them. */
function htmlStartTags(mode: string): ListedRule[] {
  return [
    ...Object.keys(RAW).map((element) => token('tagName', element, { next: mode, push: `${element}Tag` })),
    token('tagName', 'plaintext', { next: 'plaintext', push: 'tag' }),
    token('tagName', FOREIGN, { next: mode, push: 'foreignTag' }),
  ]
}

/** The modes inside a tag, from its name on. `closing` has the rules for `>` and `/>`. */
function tag(mode: string, closing: ListedRule[]): Modes {
  const [named, value] = [`${mode}Named`, `${mode}Value`]
  const space = skip('space', re`(?&white)+`)
  return {
    [mode]: [
      space,
      ...closing,
      token('attribute', re`[^\t\n\f\r />][^\t\n\f\r />=]*`, { next: named }),
      skip('space', '/'),
    ],
    [named]: [space, token('equals', '=', { next: value }), peek(ANY, { next: mode })],
    [value]: [
      space,
      token('string', [re`"[^"]*"?`, re`'[^']*'?`, re`[^\t\n\f\r >"'][^\t\n\f\r >]*`], { next: mode }),
      peek('>', { next: mode }),
    ],
  }
}

const closing = (full: Moves, empty: Moves): ListedRule[] => [
  token('close', '>', full),
  token('closeEmpty', '/>', empty),
]

const POP = { pop: true }
const CDATA = [token('cdata', re`<!\[CDATA\[[^]*?(?:\]\]>|$)`, { ignoreCase: false })]

export const html: Spec = {
  ignoreCase: true,
  fragments: {
    white: raw`[\t\n\f\r ]`,
    nameEnd: raw`[\t\n\f\r />]`,
    tagName: raw`[^\t\n\f\r />]+`,
    scriptChar: '[^<-]|-(?!->)|<(?!/script(?&nameEnd))',
  },
  modes: {
    ...content('content', htmlStartTags('content'), []),
    ...tag('tag', closing(POP, POP)),
    ...Object.fromEntries(
      Object.entries(RAW).flatMap(([element, type]) => [
        [`${element}Tag`, [peek(ANY, { next: element, push: 'tag' })]],
        [element, rawText(element, type)],
      ]),
    ),
    // Only a wrong guess of the core's can come here before anything but the end tag.
    rawClose: [token('openEnd', '</', { next: 'rawEnd' }), peek(ANY, { next: 'content' })],
    rawEnd: [token('tagName', NAME, { next: 'tag' })],
    plaintext: [token('rawText', re`[^]+`)],
    ...content(
      'foreign',
      [
        token('tagName', FOREIGN, { next: 'foreign', push: 'foreignTag' }),
        token('tagName', ISLANDS, { next: 'foreign', push: 'islandTag' }),
        token('tagName', BREAKING, { next: 'tag' }),
      ],
      [token('tagName', [...FOREIGN, 'p', 'br'], { next: 'tag' })],
      CDATA,
    ),
    ...tag('foreignTag', closing({ next: 'foreign' }, POP)),
    ...content('island', htmlStartTags('island'), [
      token('tagName', ISLANDS, { next: 'tag' }),
      token('tagName', FOREIGN, { pop: true, next: 'tag' }),
    ]),
    ...tag('islandTag', closing({ next: 'island' }, POP)),
  },
}
