// The manual's recipe for a queue, on a Redis of its own and two worker processes, of which one is killed in mid-task.

import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { promisify } from 'node:util'
import { expect, onTestFinished, test } from 'vitest'
import { MISSING, recipeFiles, setUp } from './recipes.js'
import { scratch } from './support.js'

const project = scratch()

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return `${port}`
}

function saying(child, text) {
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (data) => `${data}`.includes(text) && resolve(child))
    child.on('error', reject).on('exit', () => reject(new Error(`It ended before it said "${text}"`)))
  })
}

test('a queue finds the lines that one scan would, though a worker dies', async () => {
  const files = recipeFiles()
  // So that the queue notices a dead worker in seconds.
  const worker = files['queue-worker.js'].replace(
    '{ connection }',
    '{ connection, lockDuration: 2000, stalledInterval: 500 }',
  )
  const stuck = "export default () => new Promise(() => console.log('working'))"
  const doomed = worker.replace('./task.js', './stuck.js')
  setUp(project, { ...files, 'queue-worker.js': worker, 'stuck.js': stuck, 'doomed.js': doomed }, 'bullmq')

  const port = await freePort()
  const options = {
    cwd: project.folder,
    env: { ...process.env, FORCE_COLOR: '0', REDIS_HOST: '127.0.0.1', REDIS_PORT: port },
  }
  const start = (command, ...args) => {
    const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'inherit'] })
    onTestFinished(() => child.kill('SIGKILL'))
    return child
  }
  await saying(start('redis-server', '--port', port, '--bind', '127.0.0.1', '--save', ''), 'Ready to accept')
  const victim = saying(start(process.execPath, 'doomed.js'), 'working')
  const main = promisify(execFile)(process.execPath, ['queue-main.js'], options)
  onTestFinished(() => main.child.kill())
  const killed = await victim
  start(process.execPath, 'queue-worker.js')
  killed.kill('SIGKILL')
  expect(JSON.parse((await main).stdout)).toEqual(MISSING)
})
