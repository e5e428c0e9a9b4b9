import { expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { show, specOf } from '../examples/support.js'
import { joinedSpans, parse5Spans } from './references/html.js'

const lexer = compile(specOf('html'))

test.each([
  ...['a < b <1 <> & c</', '<a b=c d = "e>" f=\'"\'g h/i j=k/>', '<a =b c=="d" <e f>', '<BR/><a / ></a b="c>">'],
  ...['<!-->a<!--->b<!-- -- > --!>c<!---->d<!-- <a>', '<?a > ?><![if a]></ a><!a></>b', '<!doctype a ">">'],
  ...[
    '<script>a<b></scripts></SCRIPT >c<d>',
    '<script><!--<script></script>--></script><a>',
    '<script><!--</script><a>',
  ],
  ...[
    '<script><!--<script>--></script><a>',
    '<script><!--><script></script><a>',
    '<script/><a></script>',
    '<style><a>',
  ],
  ...['<title><a></title><textarea><!--</textarea><a>', '<xmp><a></xmp><iframe><a></iframe><noscript><a></noscript>'],
  ...['<plaintext></plaintext>', '<scripts><a>', '<![CDATA[a>b]]>', '<svg><![CDATA[a>b]]><![cdata[a>b]]></svg>'],
  ...['<svg><title/><style><a></a></style></svg><title><a></title>', '<svg/><style><a></style>', '<svg><p><style><a>'],
  ...['<svg><svg></svg><style><a></a></style></svg><style><a>', '<svg><title><b></b></svg><style><a></style>'],
  '<svg><foreignObject><p><style><a></style></p></foreignObject><script><a></a></script></svg><math><mi><xmp><a></xmp>',
])('agrees with parse5 on %j', (text) => {
  expect(joinedSpans(lexer, text)).toEqual(parse5Spans(text))
})

test('names the parts of a page as xml.json does', () => {
  const text = '<!DOCTYPE html><a b=c d = "e" f/>1 < 2 &amp;</a><style>g</style><title>h</title><svg><![CDATA[i]]>'
  expect(show(lexer.tokenize(text)).join('|')).toBe(
    [
      'doctype <!DOCTYPE html>|open <|tagName a|attribute b|equals =|string c|attribute d|equals =|string "e"',
      'attribute f|closeEmpty />|text 1 < 2 &amp;|openEnd </|tagName a|close >',
      'open <|tagName style|close >|rawText g|openEnd </|tagName style|close >',
      'open <|tagName title|close >|text h|openEnd </|tagName title|close >',
      'open <|tagName svg|close >|cdata <![CDATA[i]]>',
    ].join('|'),
  )
})
