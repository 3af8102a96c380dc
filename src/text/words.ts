/** With thousands separators. Intl would do, but loading it costs more than a small report takes. */
export function number(value: number): string {
  return String(value).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ',')
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${number(amount)} ${amount === 1 ? noun : plural}`
}

export function duration(ms: number): string {
  if (ms < 999.5) return `${Math.round(ms)} ms`
  if (ms < 59_950) return `${(ms / 1000).toFixed(1)} s`
  const seconds = Math.round(ms / 1000)
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}

/** The first few items, then how many more there are. */
export function some(items: readonly string[], shown = 3): string {
  return someOf(items, (item) => item, shown)
}

/** As `some`, and names only the items that it shows. */
export function someOf<Item>(items: readonly Item[], nameOf: (item: Item) => string, shown = 3): string {
  const rest = items.length - shown
  return items.slice(0, shown).map(nameOf).join(', ') + (rest > 0 ? ` and ${number(rest)} more` : '')
}

const TIME_UNITS = ['ns', 'µs', 'ms', 's']

export function nanoseconds(ns: number): string {
  const step = Math.max(0, Math.min(TIME_UNITS.length - 1, Math.floor(Math.log10(ns || 1) / 3)))
  return `${number(Number((ns / 1000 ** step).toPrecision(4)))} ${TIME_UNITS[step]}`
}

export function placeOf({ file, line }: { file?: string; line?: number }): string {
  return file ? `${file}${line ? `:${line}` : ''}` : ''
}

/** Its letters and digits. */
export const lettersIn = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '')
