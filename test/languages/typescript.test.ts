// What typescript.json and tsx.json add to JavaScript, on small texts.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are texts to lex

import { describe, expect, test } from 'vitest'
import { compile } from '../../src/index.js'
import { show, specOf } from '../examples/support.js'
import { slow } from '../support/effort.js'
import { typescriptSpans, withComments } from './references/typescript.js'

const SLASHES = [
  ...['a! / b // TODO x', 'a[0]!! / b / c', 'if (a! / b / c) !/d/.test(e)', 'a\n!/b/.test(c)', 'a != /b/ / c'],
  ...['a as B<C> / d / e', 'a as B[] / c / d', 'a as const\nb / c / d', 'a satisfies B / c / d', 'f<A>(b) / c / d'],
  ...['function f(a: A, b?: B): void {} /c/', 'function f(): { a: A } {} /b/', 'function f<A>(): A is B {} /c/'],
  ...['class A<B> extends C<B> implements D {} /e/', 'interface A { b: B } /c/', 'enum A {} /b/', 'namespace A {} /b/'],
  ...['if (f((a: A, b?): C => d)) /e/', 'for (const a: A of b) /c/', 'x = function (a: A): B {} / c / d'],
  ...['x = class<A> extends B<A> {} / c / d', '`${function (a?: A): { b: B } {}} / ${c! / d}`', 'a <!--b'],
  'x = `${(a: { case?: A; class: B; function(): C }) => d} /`',
]

const ANGLES = [
  ...['let a: A<B<C>> = b >> c', 'let a: A<B<C<D>>>= b >>> c', 'let a: A<B, C>= b', 'type A<B>= C', 'f<A<B>>(c)'],
  ...[
    'a>>(b)',
    'a>>=b',
    'a < b >> c',
    'a<b?c>>d:e>=f',
    'f(a < b, c >= d)',
    'a < b && c < d >> e',
    'a < f(b >> c, d >= e)',
  ],
  ...['for (i = 0; i < n; i >>= 1) /a/', 'a = b < c\nd = e < f >> g', 'a = b < c\n!/d/.test(e)', 'f(a < b, /c>/)'],
  ...[
    'let a: A<B<{ c: C<D<E>> }>>',
    'let a: A<B<(c: C) => void>>',
    'let a: A<B<[C, D?]>>',
    'let a: A<B<-1 | "c" | C[]>>',
  ],
  ...['let a: A<B<C extends D<E> ? F : G>>', 'let a: A<B<keyof { c: C }>>', 'let a: A<B<typeof import("c").d>>'],
  ...['let a: A<B<`c${D<E<F>>}`>>', 'let a: A<\n  | B // c\n  | C<\n    D extends E\n ? F\n : G\n  >>'],
  ...[
    'class A<in out B extends C<D> = E<F>> {}',
    'let a: A<<B>(c: B) => B>',
    'f<<A, B>(c: A) => B>()',
    'class A<B\n extends C<D>> {}',
    'a<<b',
    'a <<= b',
  ],
]

const GENERICS = [
  ...['f = <A,>(b: A) => b', 'f = <A extends B<C>>(d) => d', 'f = <const A = B>(c) => c', 'f = async <A,>() => {}'],
  ...[
    'type F = <A>(b: A) => A',
    'type F = <A>() => A',
    'type F = new <A>(...b: A[]) => A',
    'let f: <A>({ b }: A) => A',
  ],
  ...['interface I { <A>(b: A): A; new <A>(\n// b\nb?: A): I; c?<A>([d]: A): A }', 'f = function* <A>(b) {}'],
  ...['class A { delete<B>(c: B) {} catch<B>(): B {} }', 'export default function <A>(b) {}', 'class A<B> {}'],
]

const WORDS = ['@a.b() class C { private static readonly d?: E; declare f!: G }', 'a.public = package']

const OWN = {
  typescript: ['a = <B>c / d / e', 'a = <B<C>>/d/', 'a = <B>{} / c / d', 'a = <B><C>d', 'f = <A>(b) => b'],
  tsx: [
    ...["<a>it's</a>", '<A<B<C>> d=<e /> f={g! / h}>i</A>', '<A<B>>c</A>', '<A extends />', '<A extends>b</A>'],
    ...['<B>(note)</B>', '<B>(note: a)</B>', '<B>({a}: {b})</B>', '<B>(a) {c.map((d) => <e />)}</B>', '<B>()</B>'],
    ...['a < b ? <c>:</c> : <d />', 'f(a < b, <c>"</c>)', 'x = a as const\nf<B>(c)', '<a.b c:d="\\" e-f={<></>} />'],
  ],
}

describe.each(['typescript', 'tsx'])('%s.json', (language) => {
  const lexer = compile(specOf(language))

  test.each([...SLASHES, ...ANGLES, ...GENERICS, ...WORDS, ...OWN[language]])(
    'agrees with TypeScript on %j',
    (text) => {
      expect(withComments(lexer, text)).toEqual(typescriptSpans(text, language))
      expect(lexer.tokenize(`${text}\n;`).stack).toEqual([])
    },
  )

  test('has the modes that a parser may set', () => {
    expect(show(lexer.tokenize('/a/g', { mode: 'operand' }))).toEqual(['regex /a/g'])
    expect(lexer.tokenize('/a/g', { mode: 'operator' })).toHaveLength(4)
  })

  slow('gives no error for any order of punctuators and keywords', () => {
    const opening = language === 'tsx' ? [] : ['<']
    const pieces = [...opening, ...'( ) { } [ ] ? : ; , = => . / * ! > >> >= x<y 1 class case extends void'.split(' ')]
    for (const a of pieces) {
      const texts = pieces.flatMap((b) => pieces.map((c) => `{ a<${a} ${b}\n${c} }\n`))
      for (const text of texts) expect(() => lexer.tokenize(text), text).not.toThrow()
    }
  })
})
