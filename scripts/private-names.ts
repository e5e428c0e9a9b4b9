// Finds the names of properties that only the library's own code can see.
//
// A name is private everywhere or nowhere, so one mention that may be seen from outside rules it out.

import { relative, sep } from 'node:path'
import ts from 'typescript'

/** Besides the public types: users' specs are read by their keys, and moo's users reach into its lexers and rules. */
const OPEN = /^src\/(spec\/(?!foreign)|adapters\/moo\/(lexer|rules|states)\.ts)/

/** Used by the host, or by the tests and the benchmark, with no declaration to show it. */
const UNDECLARED = ['toJSON', 'toString', 'next', 'return', 'then', 'scalar', 'eager']

export interface Names {
  /** For each private name, the path of each mention. */
  readonly mentions: Map<string, string[]>
  readonly others: Set<string>
}

const pathOf = (node: ts.Node): string => relative('.', node.getSourceFile().fileName).replaceAll(sep, '/')

/** The name of a property, if the node mentions one without quotes. */
function propertyName(node: ts.Node): ts.Identifier | undefined {
  const name = ts.isBindingElement(node)
    ? ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken && (node.propertyName ?? node.name)
    : (ts.isPropertyAccessExpression(node) ||
        ts.isObjectLiteralElement(node) ||
        ts.isClassElement(node) ||
        ts.isTypeElement(node) ||
        ts.isParameterPropertyDeclaration(node, node.parent)) &&
      node.name
  return name && ts.isIdentifier(name) ? name : undefined
}

/** The expression that gives a property's name, if the node mentions one in any other way. */
function propertyKey(node: ts.Node): ts.Node | undefined {
  if (ts.isElementAccessExpression(node)) return node.argumentExpression
  if (ts.isComputedPropertyName(node)) return node.expression
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword) return node.left
  return undefined
}

const partsOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type])

/** All that is declared in `publicFiles` is seen from outside, and so are the names in `known`. */
export function privateNames(program: ts.Program, publicFiles: readonly string[], known: readonly string[]): Names {
  const checker = program.getTypeChecker()

  function isHidden(declaration: ts.Node): boolean {
    const path = pathOf(declaration)
    if (!path.startsWith('src/') || OPEN.test(path)) return false
    const flags = ts.getCombinedModifierFlags(declaration as ts.Declaration)
    return !publicFiles.includes(path) || (flags & ts.ModifierFlags.Private) > 0
  }

  function hides(type: ts.Type, name: string): boolean {
    const symbols = partsOf(type).flatMap((part) => checker.getApparentType(part).getProperty(name) ?? [])
    return (
      symbols.length > 0 && symbols.every(({ declarations }) => declarations?.length && declarations.every(isHidden))
    )
  }

  function isPrivate(node: ts.Node, name: string): boolean {
    if (ts.isPropertyAccessExpression(node)) return hides(checker.getTypeAtLocation(node.expression), name)
    if (ts.isBindingElement(node)) return hides(checker.getTypeAtLocation(node.parent), name)
    if (!ts.isObjectLiteralExpression(node.parent)) return isHidden(node)
    // Such a literal is its own expected type, and it may be bound for an error.
    const call = node.parent.parent
    if (ts.isCallExpression(call) && call.expression.getText() === 'Object.assign') return false
    const expected = checker.getContextualType(node.parent)
    return expected ? hides(expected, name) : isHidden(node)
  }

  const mentions = new Map<string, string[]>()
  const [read, made, others] = [new Set<string>(), new Set<string>(), new Set([...UNDECLARED, ...known])]
  function visit(node: ts.Node): void {
    const name = propertyName(node)?.text
    if (name && !isPrivate(node, name)) others.add(name)
    else if (name && !ts.isInterfaceDeclaration(node.parent) && !ts.isTypeLiteralNode(node.parent)) {
      const uses = ts.isPropertyAccessExpression(node) || ts.isBindingElement(node) ? read : made
      uses.add(name)
      mentions.set(name, [...(mentions.get(name) ?? []), pathOf(node)])
    }
    const key = propertyKey(node)
    const type = key && checker.getTypeAtLocation(key)
    for (const part of type ? partsOf(checker.getBaseConstraintOfType(type) ?? type) : []) {
      if (part.isStringLiteral()) others.add(part.value)
    }
    if (ts.isStringLiteral(node) && (node.parent as ts.NamedDeclaration).name === node) others.add(node.text)
    ts.forEachChild(node, visit)
  }
  for (const file of program.getSourceFiles()) if (pathOf(file).startsWith('src/')) ts.forEachChild(file, visit)

  for (const name of mentions.keys()) {
    // What is only made is for others to read, and what is only read was made by others.
    if (!read.has(name) || !made.has(name)) others.add(name)
    if (others.has(name)) mentions.delete(name)
  }
  return { mentions, others }
}
