import type { JSX } from 'preact'

export interface Bar {
  name: string
  value: number
  label: string
  colour: string
}

/** A bar chart from zero, which is also a table for screen readers. */
export function Bars({ title, bars }: { title: string; bars: Bar[] }): JSX.Element {
  const most = Math.max(...bars.map(({ value }) => value))
  return (
    <table class="bars" aria-label={title}>
      <tbody>
        {bars.map(({ name, value, label, colour }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td class="track">
              <div class={colour} style={{ width: `${(100 * value) / most}%` }} />
            </td>
            <td>{label}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}
