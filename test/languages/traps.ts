// Small texts for the languages whose references need a toolchain. «type text» marks a token that the text must have.
// traps.test.ts looks for the marked tokens, and real-files.full.test.ts holds each whole text to the reference.

const { raw } = String

const C_AND_CPP = [
  raw`«string "a\"/*"» «character '"'» «character '\''» «string L"\\"» «character U'a'» «comment /*/ " **/»`,
  '«comment // a \\\nb»\n«name c» «comment /\\\n* *\\\n/» «comment /\\\r\n/ d \\ e»\r\n«name f»',
  '«name a\\\nb» «number 1\\\n2» «punctuator -\\\n>» «string "a\\\nb"» «name c»\\\n «punctuator -»\\\n«name d»',
  '«string "a\\\\\n"b"» «name c»',
  "«number 0x1e+2» «number 1.5e-3f» «number .5» «number 0x1.8p+1» «number 1'000» «number 1..2» «number 08z»",
  '«punctuator #» /* a */ «directive if» a\n  #«directive else»\n#define A(line) #«name line» \\\n #«keyword if»',
  "#error don«stray 't /* a»\n«name b» «stray @» «stray ''» «stray \"c»\n«stray \\» «name $d»",
  '#include «punctuator <»«name a»«punctuator .»h>\n#\n«name a»\n«punctuator ##» «name b»',
  '«punctuator %:»«directive define» a «punctuator %:%:» «punctuator <:» «punctuator %>» «punctuator .»«punctuator .» «punctuator ...»',
  raw`«name größe» «name \u00e9a» a«punctuator ++»«punctuator +»b «punctuator >>=» «string "%"»«name PRId64»`,
]

export const TRAPS: Record<string, string[]> = {
  c: [
    ...C_AND_CPP,
    '«name class» «keyword restrict» «keyword _Bool» «string "a"»«name _b» «punctuator <=»«punctuator >»',
  ],
  cpp: [
    ...C_AND_CPP,
    raw`«string R"(a"\)"» «string u8R"x(a)" // )y")x"» «name aR»«string "("» «string LR"*(
)*"»`,
    `«string "a"_b» «string "a"sv» «string "a"»«name svx» «character 'a'_b» «number 1_km» «string R"(a)"s»`,
    'a«punctuator <»«punctuator ::»b> a«punctuator <:»«punctuator :>» «punctuator <=>» «punctuator ->*» «punctuator .*»',
    '«keyword class» «keyword and» «keyword co_await» «name restrict» «name final» a<b<c«punctuator >>»',
  ],
  java: [
    raw`«string "a\"//"» «character '"'» «character '\''» «string "\\"» «character '\177'» «comment /*/ " **/»`,
    '«string """\n a "" \\""" \\\n // b\n"""» «string ""» «string """ \r\n"""»',
    raw`«comment // a»\u000a«name b» «comment // \\u000a c»
      «comment /* \u002a/» «name d» «comment /* \\u002a/ */»`,
    raw`«character '\u005c''» «character '\u005c\u005c'» «string "\u005c""» «string "a\u0022» «string "\\u0022"»`,
    raw`«name größe» «name \u00e9a» «name a\uu0062» «name $» «name €1» «name 𐐀»`,
    '«number 1_0L» «number 0x1.8p-1f» «number 0x1e»+«number 1.» «number .5e+1d» «number 0b1_0» «number 1f» «number 017»',
    'a<b<c«punctuator >>» «punctuator >>>=» «punctuator ::» «punctuator ->» «punctuator ...» «punctuator @»«keyword interface»',
    '«name var» «name record» «name non»-«name sealed» «keyword null» «keyword goto» «keyword _»',
  ],
  go: [
    '«string `a\\`» «string `\n// "`» «string "\\"`"» «character \'\\\'\'» «character \'"\'» «comment /*/ " **/»',
    'a«newline \n»\n1 +\nb++«newline \n»«keyword return» «comment // c»\r«newline \n»f(\n) /* d */«newline \n»if\n}«newline »',
    '«number 0x1p-2» «number 0x1e»+«number 1_0i» «number 1.» «number .5e+3» «number 0o17» «number 0b1» «number 089.5»',
    '«punctuator &^=» «punctuator <-» a«punctuator <»«punctuator +»b «punctuator :=» «punctuator ...» «punctuator ~»«name int»',
    '«name größe» «name _» «name nil» «keyword fallthrough» «name 世界٣»',
  ],
  rust: [
    raw`«lifetime 'a» «character 'a'» «lifetime 'static»,«lifetime '_»,«character '\''» «character b'"'» «character '\u{1F600}'»`,
    "f::<«lifetime 'a»,«lifetime 'b»>(«character '😀'», «character '/'»)",
    '«comment /* a /* b */ " */» «comment /**/» «comment /*/**/*/» «comment /** /*/ */ */» «comment /// a»\n«name b»',
    raw`«string r"\"» «string r#"a"b"#» «string br##"a"#b"##» «string r#####"a"####b"#####» «name r#type» «name r»`,
    '«string "a\n\\\n\\"//"» «string b"a"» «string "a"b»',
    '«number 1»..«number 2» «number 1».max(«number 2.») «number 1.5e-3f32» «number 0x1e»+«number 1_u8» a.«number 0.1» «number 1».e3',
    'a<b<c«punctuator >»«punctuator >» «punctuator :»«punctuator :» «punctuator #»«punctuator !»[a] «name größe» «keyword Self» «name union»',
  ],
}

const pieces = (text: string, ...others: string[]) => [...text.split(' '), ' ', ' ', '\n', ...others]

const C_PIECES = raw`a e L 1 0x . + - < > : % # = / * " ' \ "a" 'a' /**/ // aé 1é`

/** What random texts are made of. */
export const PIECES: Record<string, string[]> = {
  c: pieces(C_PIECES, '\\\n', ' \r\n'),
  cpp: pieces(`${C_PIECES} u8 _a R"(")" R"a()")a";`, '\\\n', ' \r\n'),
  java: pieces(raw`a e f L 1 0x1 p1 . + - > = : / * "a" "\\" 'a' '\'' """ /* */ // \\ é`, '"""\n', '\r\n'),
  go: pieces('a e i 1 0x1 p1 . + - < & ^ = : ) } / "a" "\\\\" \'a\' ` /**/ // if return é', '\r\n'),
  rust: pieces(raw`a e r b 1 0x _ . - / * # " "\\" 'a' ' /* */ // /// () é`),
  html: pieces(
    `< </ > /> = " ' a B - ! ? <!-- --> <!doctype <script </script> <script> <title> </title <style> </style> <a <a </a>`,
    '\r\n',
  ),
}

/** The text of a trap, and `type start end` for each marked token. */
export function readTrap(trap: string): { text: string; marked: string[] } {
  const marked: string[] = []
  let text = ''
  for (const [, before, type, token = ''] of trap.matchAll(/([^«]*)(?:«(\w+) ([^»]*)»)?/g)) {
    text += before
    if (type) marked.push(`${type} ${text.length} ${text.length + token.length}`)
    text += token
  }
  return { text, marked }
}
