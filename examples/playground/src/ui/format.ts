const whole = new Intl.NumberFormat('en')
const rounded = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 })
const UNITS = ['B', 'kB', 'MB', 'GB', 'TB']

export const number = (value: number): string => whole.format(value)
export const roughly = (value: number): string => rounded.format(value)
export const speed = (bytesPerSecond: number): string => `${roughly(bytesPerSecond / 1e6)} MB/s`

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : noun.endsWith('s') ? 'es' : 's'}`
}

export function size(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes / 0.9995, 1)) / 3), UNITS.length - 1)
  return `${roughly(bytes / 1000 ** power)} ${UNITS[power]}`
}
