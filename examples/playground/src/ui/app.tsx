import type { JSX } from 'preact'
import { messageOf } from '../lexing/labels.js'
import { toFragment } from '../share.js'
import { announce, notice, spec, TABS, tab, text } from '../state.js'
import { AutomatonPanel } from './automaton-panel.js'
import { chooseFile, isDragging } from './file-input.js'
import { FilePanel } from './file-panel.js'
import { RacePanel } from './race-panel.js'
import { SpecPane } from './spec-pane.js'
import { TextPanel } from './text-panel.js'

async function share(): Promise<void> {
  try {
    history.replaceState(history.state, '', `#${await toFragment({ spec: spec.value, text: text.value })}`)
  } catch (error) {
    return announce(`No link was made: ${messageOf(error)}.`)
  }
  try {
    await navigator.clipboard.writeText(location.href)
    announce('Link copied. It holds the spec and the text.')
  } catch {
    announce('The link is in the address bar. It holds the spec and the text.')
  }
}

function toggleTheme(): void {
  const { dataset } = document.documentElement
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches
  dataset.theme = isDark ? 'light' : 'dark'
}

function moveTab(event: KeyboardEvent): void {
  const at = TABS.indexOf(tab.value)
  const targets: Record<string, number | undefined> = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }
  const target = targets[event.key]
  if (target === undefined) return
  event.preventDefault()
  tab.value = TABS[(target + TABS.length) % TABS.length]
  document.getElementById(`tab-${tab.value}`)?.focus()
}

function Workbench(): JSX.Element {
  const panels = {
    Text: <TextPanel />,
    File: <FilePanel />,
    Automaton: <AutomatonPanel isShown={tab.value === 'Automaton'} />,
    Race: <RacePanel />,
  }
  return (
    <section class="pane workbench" aria-label="Results">
      <div role="tablist" onKeyDown={moveTab}>
        {TABS.map((name) => (
          <button
            key={name}
            id={`tab-${name}`}
            type="button"
            role="tab"
            aria-selected={name === tab.value}
            aria-controls={`panel-${name}`}
            tabIndex={name === tab.value ? 0 : -1}
            onClick={() => {
              tab.value = name
            }}
          >
            {name}
          </button>
        ))}
      </div>
      {TABS.map((name) => (
        <div
          key={name}
          id={`panel-${name}`}
          role="tabpanel"
          aria-labelledby={`tab-${name}`}
          hidden={name !== tab.value}
        >
          {panels[name]}
        </div>
      ))}
    </section>
  )
}

export function App(): JSX.Element {
  return (
    <>
      <header class="masthead">
        <h1>
          <span class="token purple">span</span>
          <span class="token teal">lex</span> playground
        </h1>
        <div class="buttons">
          <button type="button" aria-label="Switch between light and dark" onClick={toggleTheme}>
            ◐
          </button>
          <button type="button" onClick={share}>
            Share
          </button>
          <button type="button" class="primary" onClick={chooseFile}>
            Open file
          </button>
        </div>
      </header>
      <main>
        <SpecPane />
        <Workbench />
      </main>
      <div class="notice" role="status" aria-label="Notice">
        {notice.value}
      </div>
      {isDragging.value && <div class="drop-cover">Drop to scan</div>}
    </>
  )
}
