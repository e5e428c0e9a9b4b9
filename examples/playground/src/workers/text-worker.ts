import { expose, transfer } from 'comlink'
import { type Spans, spansOf } from '../lexing/spans.js'
import { parseSpec } from '../lexing/spec-text.js'
import { Tracer } from '../lexing/tracer.js'

let last: { source: string; tracer: Tracer } | undefined

const api = {
  lex(source: string, text: string): Spans {
    if (last?.source !== source) last = { source, tracer: new Tracer(parseSpec(source)) }
    const spans = spansOf(last.tracer, text)
    return transfer(spans, [spans.fields.buffer, spans.stack.buffer])
  },
}

export type TextApi = typeof api
expose(api)
