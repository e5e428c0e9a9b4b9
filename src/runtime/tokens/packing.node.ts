// packing.ts for Node, where freed buffers are used again and packing costs more than it saves.

import type { Page } from './pages.js'

export function pack(_page: Page, _count: number): Page | undefined {
  return undefined
}

export function actionAt(page: Page, at: number): number {
  return page.actions[at]
}

export function startAt(page: Page, at: number): number {
  return page.starts[at]
}

export function endAt(page: Page, at: number): number {
  return page.ends[at]
}
