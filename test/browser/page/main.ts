// Jobs go by message on the main thread too: code that the debugger calls directly is exempt from the page's policy.

import { type Request, serveJobs } from './jobs.js'

export type Thread = 'main thread' | 'Worker'

declare global {
  function runJob(thread: Thread, request: Request): Promise<unknown>
}

serveJobs()
const worker = new Worker('/worker.js', { type: 'module' })

globalThis.runJob = (thread, request) =>
  new Promise((resolve, reject) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = ({ data }) => ('error' in data ? reject(new Error(data.error)) : resolve(data.value))
    const target = thread === 'Worker' ? worker : window
    target.postMessage(request, { transfer: [port2] })
  })
