const WIDTH = 100

/** A value stays on one line if it fits, as a rule mostly does. */
export function print(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || !value) return JSON.stringify(value)
  const isList = Array.isArray(value)
  const inner = `${indent}  `
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? '' : `${JSON.stringify(key)}: `) + print(item, inner),
  )
  const line = isList ? `[${items.join(', ')}]` : `{ ${items.join(', ')} }`
  if (indent.length > 2 && inner.length + line.length <= WIDTH && !line.includes('\n')) return line
  return `${isList ? '[' : '{'}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${isList ? ']' : '}'}`
}
