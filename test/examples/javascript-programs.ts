// Random JavaScript that is dense in slashes. `/a/g` reads as a regex and as two divisions alike, so it can follow
// any expression and any statement, and only a parser can say which it is. Line breaks and comments fall anywhere, and
// semicolons are often left out. Much of what comes out is not valid; the parser sorts that.
//
// In a production, `|` parts the choices, `~` is a plain space and `¶` a line break. The productions keep clear of the
// limits that docs/shipped-specs.md states.

const JAVASCRIPT: Record<string, string> = {
  Program: 'Statement Statement | Statement Regex | Statement Regex Statement | Module Regex | Module Statement Regex',
  Statement: `Simple End | Simple End | Regex End | ++ Regex End | Block | Block | ; | Word : Statement
    | Declaration | Declaration | Variable End | Loop Statement | x : while ( Expr ) { Jump End Statement }
    | if ( Expr ) Statement | if ( Expr ) Statement else Statement | do Statement while ( Expr ) End
    | with ( Expr ) Statement | return End | return Expr End | throw Expr End | debugger End
    | try Block catch ( Name ) Block | try Block catch Block finally Block | switch ( Expr ) { Case Case }`,
  Simple: 'Word | Word /a/g | Word ++ | Name = Expr | Name = Expr | Name ( Expr ) | Name ? Expr : Expr | ( Expr )',
  End: '; | ¶ | ¶',
  Block: '{ } | { Statement } | { Statement Regex } | { Statement Statement }',
  Declaration: `function Name ( Parameters ) Block | class Name Class | class Name extends Operand Class
    | async~function f ( ) { await Expr End Statement } | function * f ( ) { yield Expr End yield End Statement }`,
  Loop: `while ( Expr ) | for ( ; ; ) | for ( Expr ; Expr ; Expr ) | for ( var Name = Expr ; Expr ; Expr )
    | for ( Name of Expr ) | for ( let Name of Expr ) | for ( const { Key : Name } in Expr ) | for await ( Name of Expr )`,
  Case: 'case Expr : Statement | case Expr : Block Regex End | default : Statement | default : Block Regex End',
  Variable: 'var v | let~l | var v , w | var v = Expr | const { Key : c } = Expr | let~[ l ] = Expr | var v , w = Expr',
  Jump: 'break | break x | continue | continue x',
  Module: `import 'm' End | import Name from 'm' End | import Name , { Key as i } from 'm' End
    | import * as Name from 'm' with { type : 'json' } End | export * from 'm' End | export * as Key from 'm' End
    | export { } End | export { Key as Key } from 'm' End | export Declaration | export Variable End
    | export default Expr End | export default Declaration | export default class Class
    | export default function ( ) Block`,
  Expr: `Operand | Operand | Operand /a/g | Operand /a/g | Operand /=a/g | Operand + Expr | Operand < Expr
    | Operand in Expr | Operand ? Expr : Expr | Name = Expr | typeof Expr | Name ++ /a/g | -- Regex | Arrow | Expr , Expr`,
  Operand: `Name | Name | 1 | 's' | this | /a/g | ( Expr ) | [ Expr ] | { } | { Property } | { Property , Property }
    | function ( Parameters ) Block | function Name ( ) Block | async function ( ) Block | function * ( ) Block
    | class Class | class Name Class | class extends Operand Class | new Operand | import ( Expr )
    | Operand . Key | Operand ?. Key | Operand ( ) | Operand ( Expr ) | Operand [ Expr ]
    | \`t\` | \`\${ Expr }t\${ Expr }\``,
  Arrow: 'Name => Block | ( Parameters ) => Block | Name => Expr | async Name => Block | async ( ) => Expr',
  Regex: '/a/g . b',
  Parameters: ' | p | p = Expr | { Key : p } , ... q',
  Property: `Key : Expr | Key : Expr | Name | [ Expr ] : Expr | ... Expr
    | Key ( Parameters ) Block | get Key ( ) Block | async * Key ( ) Block`,
  Class: '{ } | { Member } | { Member Member }',
  Member: 'Key ( Parameters ) Block | static Key ( ) Block | Key = Expr End | Key End | static Block | #p = Expr End',
  Word: 'a | b | o | async | get | static | offset | awaited | fromage | é',
  Name: 'Word | Word | Word | Word | of | from | as',
  Key: `Name | Name | Name | Name | Name | Name | Name | 'k' | if | for | while | class | function | case | default
    | return | var | let | import | export | break | do | in | this | yield | await`,
}

const JSX: Record<string, string> = {
  ...JAVASCRIPT,
  Operand: `${JAVASCRIPT.Operand} | Element | Element | Element | Element | Element`,
  Regex: `${JAVASCRIPT.Regex} | < i / >`,
  Element: `< i Attributes / > | < i Attributes > Child Child < / i > | < > Child < / > | < i . j > Child < / i . j >
    | < i : j-k Attributes / >`,
  Attributes: ` | if = "\\" | data-k = { Expr } Attributes | { ... Expr } | k = Element | k = '¶>'`,
  Child: " | it's /a/g ` | { Expr } | { } | Element | // &amp;",
}

const TYPED: Record<string, string> = {
  Statement: `type~T Generic = Type ; | interface~I Generic { Signature } | enum E { a = Expr } | namespace~N Block
    | declare~function f Generic ( Parameters ) : Type ;`,
  Declaration:
    'function Name Generic ( Parameters ) : Type Block | class Name Generic extends B Arguments implements T Class',
  Variable: 'let~l : Type = Expr | const c = Expr',
  Expr: 'Operand >> Expr | Operand >= Expr | Name >>= Expr | Operand << Expr | ( Operand as Type ) | ! Expr',
  Operand: `Operand ! | Name Arguments ( Expr ) | function Generic ( Parameters ) : Type Block | class Generic Class`,
  Arrow: '< T , > ( Parameters ) : Type => Block | <T~extends~ Type > ( Parameters ) => Expr',
  Parameters: 'p : Type | p ? : Type , q ? | p : Type = Expr',
  Member: 'private Key Method Type ): Type Block | Key ? : Type ; | readonly Key ! : Type ;',
}

const TYPES: Record<string, string> = {
  Type: `T | T | void | 's' | - 1 | T Arguments | T Arguments | T Arguments | Type [ ] | [ Type , Type ? ] | Type & Type
    | { Signature } | ( Type ) | ( p : Type ) => Type | <T>(p: Type )~=> Type | keyof~T | typeof Word . Key
    | T~extends T ? Type : Type | \`t\${ Type }\``,
  Arguments: '< Type >~ | < Type , Type >~',
  Generic: ' | < T >~ | < T~extends~ Type = Type >~',
  Method: '( p : | <T>(p:',
  Signature: ' | Key : Type | Key ? : Type ; Signature | Key Method Type ): Type | <T>(): Type',
}

function withTypes(grammar: Record<string, string>): Record<string, string> {
  const added = Object.entries(TYPED).map(([name, choices]) => [name, `${grammar[name]} | ${choices}`])
  const all = { ...grammar, ...Object.fromEntries(added), ...TYPES }
  // TypeScript's parser ends a statement before a `/=` that follows what cannot be assigned to, and at a line break
  // after `throw`.
  const Expr = all.Expr.replace('Operand /=a/g |', '')
  return { ...all, Expr, Statement: all.Statement.replace('throw Expr', 'throw~( Expr )') }
}

const GRAMMARS = { javascript: JAVASCRIPT, jsx: JSX, typescript: withTypes(JAVASCRIPT), tsx: withTypes(JSX) }

/** The productions that cannot go on for long. */
const LEAVES = new Set(['End', 'Regex', 'Word', 'Name', 'Key'])
const GAPS = [...' '.repeat(20), '', '', '', '', '\n', '\n', '\r\n', '\u2028', '/**/', ' /*\n*/ ', ' // c\n']

/** Each production's choices, and those of them that are short enough to end a deep derivation. */
function choicesOf(grammar: Record<string, string>): Map<string, { all: string[][]; short: string[][] }> {
  const weight = (choice: string[]): number => choice.filter((part) => part in grammar && !LEAVES.has(part)).length
  return new Map(
    Object.entries(grammar).map(([name, text]) => {
      const all = text.split('|').map((choice) => choice.trim().split(' '))
      const least = Math.min(...all.map(weight))
      return [name, { all, short: all.filter((choice) => weight(choice) === least) }]
    }),
  )
}

export function* programs(language: keyof typeof GRAMMARS, seed: number, count: number): Generator<string> {
  const choices = choicesOf(GRAMMARS[language])
  let state = seed
  const pick = <T>(items: readonly T[]): T => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return items[Math.floor((state / 2 ** 32) * items.length)]
  }
  const expand = (part: string, depth: number): string[] => {
    const production = choices.get(part)
    if (!production) return [part.replaceAll('~', ' ').replace('¶', '\n')]
    return pick(depth > 0 ? production.all : production.short).flatMap((inner) => expand(inner, depth - 1))
  }
  for (let i = 0; i < count; i++) {
    yield expand('Program', pick([3, 4, 5, 6])).reduce((text, part) => {
      const wouldJoin = /[\wé/]$/.test(text) && /^[\wé/]/.test(part)
      return text + (pick(GAPS) || (wouldJoin ? ' ' : '')) + part
    })
  }
}
