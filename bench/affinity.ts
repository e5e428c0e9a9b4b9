// Keeps racers that are separate processes on one core. The cores of a virtual machine can run at different speeds for
// seconds on end, and taking turns does not cancel that. Without Linux's taskset, nothing is pinned.

import { spawnSync } from 'node:child_process'

function taskset(...args: (string | number)[]): string {
  return spawnSync('taskset', ['--pid', '--cpu-list', ...args.map(String)], { encoding: 'utf8' }).stdout ?? ''
}

const allowed = /: ([\d,-]+)\s*$/.exec(taskset(process.pid))?.[1]

/** Moves the main thread of a process to the chosen core. */
export function pin(pid: number | undefined): void {
  if (allowed && pid) taskset(Number.parseInt(allowed, 10), pid)
}

export async function whilePinned<T>(work: () => Promise<T>): Promise<T> {
  pin(process.pid)
  try {
    return await work()
  } finally {
    if (allowed) taskset(allowed, process.pid)
  }
}
