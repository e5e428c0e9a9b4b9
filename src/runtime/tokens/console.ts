// A browser's console needs no help. The Node build uses console.node.ts instead.

import type { TokenList } from './tokens.js'

export function showInConsole(_prototype: TokenList): void {}
