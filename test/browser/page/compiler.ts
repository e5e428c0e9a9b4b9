postMessage(await WebAssembly.compileStreaming(fetch('/core.wasm')))

export {}
