// One panel for each column of ratios. Bars grow from 1x on a logarithmic scale, so a loss is as plain as a win.

import { columnsOf, formatNumber, type Report } from './report.js'

const WIDTH = 760
const LEFT = 290
const RIGHT = WIDTH - 60
const LINE = 18

interface Panel {
  title: string
  bars: { label: string; value: number }[]
}

function text(x: number, y: number, content: string, attributes = ''): string {
  const escaped = content.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`)
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${escaped}</text>`
}

function panelsOf({ title, rows }: Report): Panel[] {
  return [...columnsOf(rows)]
    .filter(([, unit]) => unit === 'x')
    .map(([name]) => ({
      title: `${title}: ${name}`,
      bars: rows.flatMap(({ label, cells }) => (cells[name] ? [{ label, value: cells[name].value }] : [])),
    }))
}

function drawPanel({ title, bars }: Panel, top: number): string[] {
  const logs = bars.map((bar) => Math.log2(bar.value))
  const low = Math.floor(Math.min(0, ...logs))
  const high = Math.ceil(Math.max(1, ...logs))
  const x = (log: number): number => LEFT + ((log - low) / (high - low)) * (RIGHT - LEFT)
  const bottom = top + LINE * (bars.length + 1.5)
  const parts = [text(12, top + LINE, title, 'font-weight="bold"')]
  for (let log = low; log <= high; log++) {
    parts.push(
      `<path d="M${x(log).toFixed(1)} ${top + LINE * 1.5}V${bottom}" stroke="${log ? '#e3e6ea' : '#57606a'}"/>`,
    )
    parts.push(text(x(log), bottom + 13, `${2 ** log}x`, 'text-anchor="middle" fill="#57606a"'))
  }
  bars.forEach(({ label, value }, i) => {
    const y = top + LINE * (i + 1.5)
    const [from, to] = [x(Math.min(0, logs[i])), x(Math.max(0, logs[i]))]
    parts.push(
      text(LEFT - 10, y + 13, label, 'text-anchor="end"'),
      `<rect x="${from.toFixed(1)}" y="${y + 3}" width="${(to - from).toFixed(1)}" height="12" fill="#2f6fb5"/>`,
      text(to + 5, y + 13, `${formatNumber(value)}x`),
    )
  })
  return parts
}

export function chart(reports: Report[], machine: string): string {
  const parts = [text(12, LINE, machine, 'fill="#57606a"')]
  let top = LINE * 1.5
  for (const panel of reports.flatMap(panelsOf)) {
    parts.push(...drawPanel(panel, top))
    top += LINE * (panel.bars.length + 3.5)
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${top}" viewBox="0 0 ${WIDTH} ${top}"`,
    ' font-family="sans-serif" font-size="12" fill="#1f2328">',
    '<title>spanlex benchmark ratios</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n')
}
