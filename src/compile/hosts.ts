// Settles a token where a host pattern could win: the core matches the mode's other patterns, and the host's RegExp is
// asked about each host pattern that could still beat them and whose superset in the DFA matches.

import { entriesOf } from '../automata/machine.js'
import { LexError } from '../contract/errors.js'
import { advance } from '../runtime/text/encoding.js'
import type { Hosts } from '../runtime/tokens/program.js'
import type { FlatSpec } from '../spec/flat.js'
import type { Numbering } from './grammar.js'

export interface SpecHosts extends Hosts {
  /** The name of a rule with a host pattern. */
  readonly rule: string
}

interface HostPattern {
  readonly entry: number
  readonly action: number
  readonly regexp: RegExp
}

export function hostsOf(flat: FlatSpec, { actions, hostsBefore }: Numbering): SpecHosts | undefined {
  const patterns = flat.modes.flatMap((mode) => mode.patterns)
  const first = patterns.find(({ parsed }) => parsed.host)
  if (!first) return undefined
  const modes = flat.modes.map(() => ({ others: 0, hosts: [] as HostPattern[] }))
  entriesOf(flat).forEach(({ mode, patterns: [index] }, entry) => {
    if (entry < modes.length || flat.modes[mode].patterns[0].rank) return
    if (!modes[mode].others) modes[mode].others = entry
    else {
      const { source, flags } = patterns[index]
      modes[mode].hosts.push({ entry, action: actions[index][0], regexp: new RegExp(source, `${flags}y`) })
    }
  })
  const rule = first.place.rule as string
  const takesFirst = flat.strategy === 'first'
  return {
    rule,
    refusal: (mode) =>
      new LexError(
        `Rule "${rule}" has a host pattern, which needs the whole input. Use tokenize, scan or cursor, or rewrite it with a mode or "extend".`,
        { code: 'host-pattern', offset: 0, line: 1, col: 1, mode },
      ),
    settle(session) {
      const { mode, matchStart: start } = session
      const source = session.text.asSource()
      /** Runs one entry of the automaton. Action 0 is no match. */
      const probe = (entry: number): { action: number; end: number } => {
        session.probe(entry)
        return { action: session.best, end: session.bestEnd }
      }
      const { others, hosts } = modes[mode]
      let best = probe(others)
      // Host patterns before this one win ties.
      let rank = best.action ? hostsBefore[best.action] : hosts.length
      for (let index = 0; index < (takesFirst ? rank : hosts.length); index++) {
        const { entry, action, regexp } = hosts[index]
        const match = (hosts.length === 1 || probe(entry).action) && source.exec(regexp, start)
        if (!match) continue
        const end = advance(source.units, start, match[0].length, source.latin1)
        if (takesFirst || !best.action || end > best.end || (end === best.end && index < rank)) {
          best = { action, end }
          rank = index
        }
      }
      session.setBest(best.action, best.end)
    },
  }
}
