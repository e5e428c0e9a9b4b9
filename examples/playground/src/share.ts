// A spec and a text as a URL fragment: JSON, deflated, in base64url. A fragment is never sent to the server.

/** The most characters in either editor. More belongs in a file. */
export const MAX_LENGTH = 1_000_000
/** Chromium's limit on a URL is 2 MiB, and a character takes at most 6 bytes of JSON. */
const MAX_FRAGMENT = 2_000_000
const MAX_JSON = 12 * MAX_LENGTH + 100

export interface Work {
  spec: string
  text: string
}

export const isSame = (a: Work, b: Work | undefined): boolean => a.spec === b?.spec && a.text === b.text

/** Checks what came from outside the page, and gives it as the editors will hold it. */
export function asWork({ spec, text }: Record<string, unknown>): Work {
  if (typeof spec !== 'string' || typeof text !== 'string') throw new TypeError()
  if (Math.max(spec.length, text.length) > MAX_LENGTH) throw new RangeError()
  return { spec: spec.replace(/\r\n?/g, '\n'), text: text.replace(/\r\n?/g, '\n') }
}

export async function toFragment(work: Work): Promise<string> {
  const deflated = new Blob([JSON.stringify(work)]).stream().pipeThrough(new CompressionStream('deflate-raw'))
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer())
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
  if (base64.length > MAX_FRAGMENT) throw new Error('the spec and the text are too long for a link')
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

/** A little at a time, since deflate can expand a thousandfold. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let at = 0
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (at < bytes.length) controller.enqueue(bytes.subarray(at, at + 1024))
      else controller.close()
      at += 1024
    },
  })
  const reader = pieces.pipeThrough(new DecompressionStream('deflate-raw')).getReader()
  const parts: Uint8Array<ArrayBuffer>[] = []
  let size = 0
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length
    if (size > MAX_JSON) {
      await reader.cancel()
      throw new RangeError()
    }
    parts.push(part.value)
  }
  return new Blob(parts).text()
}

export async function fromFragment(fragment: string): Promise<Work> {
  try {
    const binary = atob(fragment.replaceAll('-', '+').replaceAll('_', '/'))
    return asWork(JSON.parse(await inflate(Uint8Array.from(binary, (unit) => unit.charCodeAt(0)))))
  } catch (cause) {
    throw new Error(cause instanceof RangeError ? 'it holds too much text' : 'it is damaged or cut short', { cause })
  }
}
