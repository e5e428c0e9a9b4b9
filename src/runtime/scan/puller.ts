/**
 * Iterates by calling `next` until it gives nothing. It is not a generator: the optimizer can inline it, and it goes on
 * after a `break`, or after its source has been reset.
 */
export class Puller<T extends object> implements IterableIterator<T> {
  constructor(private readonly source: { next(): T | undefined }) {}

  next(): IteratorResult<T> {
    const value = this.source.next()
    return { value, done: !value } as IteratorResult<T>
  }

  [Symbol.iterator](): this {
    return this
  }
}
