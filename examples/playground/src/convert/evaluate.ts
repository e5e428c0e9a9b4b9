// The value of a JavaScript expression, as far as it can be known without running it: literals, the variables that hold
// them, and a few calls that only put them together.

import type { AnyNode, Identifier, ObjectExpression, Program } from 'acorn'

/** Variables can double a value at each step. */
const MOST_STEPS = 200_000

export interface Span {
  start: number
  end: number
}

/** A part that cannot be carried over. In a value it stands for that part, since not every part is needed. */
export class Obstacle extends Error {
  constructor(
    reason: string,
    readonly place?: Span,
  ) {
    super(reason)
  }
}

export type Fields = Record<string, unknown>

export function isFields(value: unknown): value is Fields {
  return value instanceof Object && Object.getPrototypeOf(value) === Object.prototype
}

function memberOf(owner: unknown, name: string): unknown {
  if (owner instanceof RegExp && name === 'source') return owner.source
  return isFields(owner) && Object.hasOwn(owner, name) ? owner[name] : undefined
}

export interface Visit {
  node: AnyNode
  /** Whether it only names a property. */
  isLabel?: boolean
  /** Whether it is declared or assigned here. */
  isTarget?: boolean
  isInFunction?: boolean
}

export function* walk(node: AnyNode, context: Omit<Visit, 'node'> = {}): Generator<Visit> {
  yield { node, ...context }
  const writes = /^(Assignment|Update|ForIn|ForOf)/.test(node.type)
  const isInFunction = context.isInFunction || node.type.includes('Function')
  for (const [key, value] of Object.entries(node)) {
    const isLabel = /^(key|property|imported|exported)$/.test(key) && !Object(node).computed
    const isTarget = context.isTarget || /^(id|params?|local)$/.test(key) || (writes && /^(left|argument)$/.test(key))
    for (const child of [value].flat()) if (child?.type) yield* walk(child, { isLabel, isTarget, isInFunction })
  }
}

export class Evaluator {
  /** Where each name of a property was last written. */
  readonly places = new Map<string, Span>()
  private readonly definitions = new Map<string, { id: Identifier; value(): unknown }>()
  /** The names that were followed, and what they stood for. */
  private readonly followed = new Map<AnyNode, unknown>()
  private steps = 0

  /** The only functions that are ever called are among the `globals`. Its `require` also serves imports. */
  constructor(
    private readonly program: Program,
    private readonly globals: Fields & { require(name: unknown): Fields | undefined },
  ) {
    for (const { node } of walk(program)) this.declare(node)
  }

  evaluate(node: AnyNode): unknown {
    if (++this.steps > MOST_STEPS) throw new RangeError('the rules are too large')
    try {
      return this.compute(node)
    } catch (error) {
      if (error instanceof RangeError) throw error
      return error instanceof Obstacle ? error : new Obstacle((error as Error).message, node)
    }
  }

  /** Throws at a use of a variable that was followed, if that use could change it before the place `user` reads it. */
  checkVariables(user: Visit): void {
    const values = new Map(Array.from(this.followed, ([id, value]) => [(id as Identifier).name, value]))
    for (const { node, isLabel, isTarget, isInFunction } of walk(this.program)) {
      if (node.type !== 'Identifier' || isLabel || this.followed.has(node) || !values.has(node.name)) continue
      const value = values.get(node.name)
      const isOpen = (Array.isArray(value) || isFields(value)) && !Object.isFrozen(value)
      const isLater = node.start >= user.node.end && !isInFunction && !user.isInFunction
      if (!isLater && (isTarget ? !(value instanceof Obstacle) : isOpen)) {
        throw new Obstacle(`this may change "${node.name}", and the text is never run`, node)
      }
    }
  }

  private declare(node: AnyNode): void {
    const define = (id: AnyNode | null, value: () => unknown): void => {
      if (id?.type === 'Identifier') this.definitions.set(id.name, { id, value })
    }
    if (node.type === 'FunctionDeclaration') define(node.id, () => undefined)
    if (node.type === 'VariableDeclarator' && node.init) {
      const { id, init } = node
      define(id, () => this.evaluate(init))
      for (const each of id.type === 'ObjectPattern' ? id.properties : []) {
        if (each.type !== 'Property') continue
        define(each.value, () => memberOf(this.known(init), this.nameOf(each.key, each.computed)))
      }
    }
    if (node.type !== 'ImportDeclaration') return
    const module = this.globals.require(node.source.value)
    for (const each of node.specifiers) {
      define(each.local, () => ('imported' in each ? memberOf(module, this.nameOf(each.imported, false)) : module))
    }
  }

  private known(node: AnyNode): unknown {
    const value = this.evaluate(node)
    if (value instanceof Obstacle) throw value
    return value
  }

  private compute(node: AnyNode): unknown {
    switch (node.type) {
      case 'Literal':
        return node.regex ? new RegExp(node.regex.pattern, node.regex.flags) : node.value
      case 'Identifier':
        return this.variable(node)
      case 'ObjectExpression':
        return Object.fromEntries(node.properties.flatMap((property) => this.entries(property)))
      case 'ArrayExpression':
        return node.elements.flatMap((each) =>
          each?.type === 'SpreadElement' ? [...(this.known(each.argument) as [])] : [each && this.evaluate(each)],
        )
      case 'TemplateLiteral':
      case 'TaggedTemplateExpression': {
        const isTagged = 'tag' in node
        if (isTagged && this.known(node.tag) !== String.raw) break
        const { quasis, expressions } = isTagged ? node.quasi : node
        const raw = quasis.map(({ value }) => (isTagged ? value.raw : (value.cooked as string)))
        return String.raw({ raw }, ...expressions.map((each) => this.known(each)))
      }
      case 'BinaryExpression':
        if (node.operator !== '+') break
        return (this.known(node.left) as string) + this.known(node.right)
      case 'MemberExpression': {
        const value = memberOf(this.known(node.object), this.nameOf(node.property, node.computed))
        if (value !== undefined) return value
        break
      }
      case 'CallExpression':
      case 'NewExpression': {
        const callee = this.evaluate(node.callee)
        const value = typeof callee === 'function' && callee(...node.arguments.map((each) => this.known(each)))
        if (value) return value
        break
      }
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        throw new Error('JSON has no functions')
    }
    throw new Error('this would have to be run; write out its value')
  }

  private variable(id: Identifier): unknown {
    const definition = this.definitions.get(id.name)
    if (!definition && Object.hasOwn(this.globals, id.name)) return this.globals[id.name]
    const value = definition?.value() ?? new Obstacle(`the value of "${id.name}" is not written out here`, id)
    if (definition) this.followed.set(id, value).set(definition.id, value)
    return value
  }

  private entries(property: ObjectExpression['properties'][number]): [string, unknown][] {
    if (property.type === 'SpreadElement') return Object.entries(this.known(property.argument) as Fields)
    const name = this.nameOf(property.key, property.computed)
    this.places.set(name, property.key)
    return [[name, this.evaluate(property.value)]]
  }

  private nameOf(key: AnyNode, isComputed: boolean): string {
    return key.type === 'Identifier' && !isComputed ? key.name : String(this.known(key))
  }
}
