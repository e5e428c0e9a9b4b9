// C, C++, Java, Go and Rust, on small texts.

import { describe, expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { show, spans, specOf } from '../examples/support.js'
import { readTrap, TRAPS } from './traps.js'

/** What the references are too old for, or read otherwise. */
const OWN: Record<string, string[]> = {
  c: ['«string R"(a")"» «character u8\'a\'»'],
  go: ['a «comment /*\n*/» «name b»«newline »'],
  rust: [
    '«comment #!/bin/run»\n«comment /// a»\r\n«string c"a"» «string cr#"a"#» «lifetime \'r#a»',
    '«punctuator #»![a]',
  ],
}

const UNCLOSED: Record<string, string[]> = {
  c: ['/* a', '/*/', 'R"( "'],
  cpp: ['/* a', 'R"a( )"'],
  java: ['/* a', '"a\n"', '"""\na""', "'a"],
  go: ['/* a', '"a\n"', '`a', "'a"],
  rust: ['/* /* */', '"a', 'r#"a"', 'r####"a"#'],
}

describe.each(Object.keys(TRAPS))('%s.json', (name) => {
  const lexer = compile(specOf(name))

  test.each([...TRAPS[name], ...(OWN[name] ?? [])])('%j', (trap) => {
    const { text, marked } = readTrap(trap)
    expect(marked).not.toEqual([])
    expect(spans(lexer.tokenize(text, { keepSkipped: true })).filter((span) => marked.includes(span))).toEqual(marked)
  })

  test.each(UNCLOSED[name])('refuses %j', (text) => {
    expect(() => show(lexer.tokenize(`a ${text}`))).toThrow(expect.objectContaining({ name: 'LexError' }))
  })
})
