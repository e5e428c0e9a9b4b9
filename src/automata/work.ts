// Long work that can be put down and taken up again, so that a table is built between scans with no long pause.

/** It yields wherever it can be put down. */
export type Work<T> = Generator<void, T, void>

export function finish<T>(work: Work<T>): T {
  let step = work.next()
  while (!step.done) step = work.next()
  return step.value
}
