// The two ways in for a file: the chooser, and a drop anywhere on the page.

import { signal } from '@preact/signals'
import { openFile } from '../scan.js'
import { announce } from '../state.js'

export const isDragging = signal(false)

export function chooseFile(): void {
  const input = document.createElement('input')
  input.type = 'file'
  input.onchange = () => input.files?.[0] && openFile(input.files[0])
  input.click()
}

export function acceptDrops(): void {
  for (const name of ['dragover', 'dragleave', 'drop'] as const) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      // An editor would read the whole file into itself.
      event.stopPropagation()
      isDragging.value = name === 'dragover' || (name === 'dragleave' && event.relatedTarget !== null)
      const [file] = event.dataTransfer.files
      if (name !== 'drop' || !file) return
      const isFolder = Array.from(event.dataTransfer.items)
        .find(({ kind }) => kind === 'file')
        ?.webkitGetAsEntry()?.isDirectory
      if (isFolder) announce(`${file.name} is a folder. Drop one of its files.`)
      else openFile(file)
    }
    addEventListener(name, listener, { capture: true })
  }
}
