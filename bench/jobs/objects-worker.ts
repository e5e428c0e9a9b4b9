// The task of a Piscina worker: make an object for each token of a file or of a part of it, and read the object.

import { workerData } from 'node:worker_threads'
import { compile } from 'spanlex'
import { type FilePart, scanFile } from 'spanlex/file'
import { sink } from '../measure.js'
import type { Job } from '../work/work.js'

export interface Task {
  path: string
  part?: FilePart
}

const { spec, options }: Job = JSON.parse(workerData)
const lexer = compile(spec)

/** A sum, so that the answers for the parts add up to that for the whole. It is kept within 30 bits, to stay exact. */
export default async function run({ path, part }: Task): Promise<number> {
  let sum = 0
  await scanFile(
    lexer,
    path,
    (tokens) => {
      for (const token of tokens) {
        sum = (sum + token.type.length + token.text.length + token.start + token.line + token.col) & 0x3fffffff
        sink.last = token
      }
    },
    { ...options, part },
  )
  return sum
}
