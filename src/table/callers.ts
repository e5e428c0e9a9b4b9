// Learns from samples where pops return to. The character after a token often tells: `})` closes no block of statements.

/** A place with fewer samples defers to a wider one. */
const LEAST_SAMPLES = 3

/** A cell, its state and its mode. */
export function placesOf(mode: number, state: number, column: number): string[] {
  return [`${state} ${column}`, `${state} `, `${mode}`]
}

export class Callers {
  /** For each place, the samples for each caller. */
  readonly #votes = new Map<string, number[]>()
  #recent: [places: string[], guess: number, caller: number][] = []

  add(places: string[], guess: number, caller: number): void {
    this.#recent.push([places, guess, caller])
    for (const place of places) {
      const votes = this.#votes.get(place) ?? []
      votes[caller] = (votes[caller] ?? 0) + 1
      this.#votes.set(place, votes)
    }
  }

  likeliest(places: string[]): number | undefined {
    for (const place of places) {
      const votes = this.#votes.get(place) ?? []
      const most = votes.reduce((a, b) => Math.max(a, b), 0)
      if (most >= LEAST_SAMPLES) return votes.indexOf(most)
    }
    return undefined
  }

  /** Whether fusing again would have spared a quarter of the wrong guesses since the last call. */
  haveImproved(): boolean {
    let gain = 0
    for (const [places, guess, caller] of this.#recent)
      gain += 3 * Number(guess !== caller) - 4 * Number((this.likeliest(places) ?? guess) !== caller)
    this.#recent = []
    return gain > 0
  }
}
