// Learns from samples where pops return to. The character after a token often tells: `})` closes no block of statements.

/** A place with fewer samples defers to a wider one. */
const LEAST_SAMPLES = 3

export class Callers {
  /** For a cell, for its state and for its mode: the samples for each caller. */
  private readonly votes = new Map<string, number[]>()

  add(mode: number, state: number, column: number, caller: number): void {
    for (const key of keysOf(mode, state, column)) {
      const votes = this.votes.get(key) ?? []
      while (votes.length <= caller) votes.push(0)
      votes[caller]++
      this.votes.set(key, votes)
    }
  }

  likeliest(mode: number, state: number, column: number): number | undefined {
    for (const key of this.votes.size ? keysOf(mode, state, column) : []) {
      const votes = this.votes.get(key) ?? []
      const most = votes.reduce((a, b) => Math.max(a, b), 0)
      if (most >= LEAST_SAMPLES) return votes.indexOf(most)
    }
    return undefined
  }
}

function keysOf(mode: number, state: number, column: number): string[] {
  return [`${state} ${column}`, `${state} `, `${mode}`]
}
