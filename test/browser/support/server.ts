import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { extname, join } from 'node:path'

export const POLICY = "script-src 'self' 'wasm-unsafe-eval'"

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.wasm': 'application/wasm',
}

export type Files = Record<string, string | Uint8Array>

/** The paths of the files at any depth, from the folder. */
export const namesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => statSync(join(folder, name)).isFile())

export const filesOf = (folder: string, prefix: string): Files =>
  Object.fromEntries(namesIn(folder).map((name) => [prefix + name, readFileSync(join(folder, name))]))

/** Every response has a policy, since a worker takes its own from its script's. */
export async function serve(files: Files, policyOf = (_path: string) => POLICY) {
  const server = createServer((request, response) => {
    const path = (request.url ?? '').replace(/\/$/, '/index.html')
    response.writeHead(path in files ? 200 : 404, {
      'content-type': TYPES[extname(path)] ?? 'text/plain',
      'content-security-policy': policyOf(path),
    })
    response.end(files[path])
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close() {
      server.closeAllConnections()
      server.close()
    },
  }
}
