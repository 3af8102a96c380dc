const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 }
type Style = keyof typeof STYLES
export type Paint = (style: Style, text: string) => string

/** Ends only itself, so that it can stand within a colour. */
export const inverted = (text: string): string => `\x1b[7m${text}\x1b[27m`

export function painter(color: boolean | undefined): Paint {
  return (style, text) => (color && text ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text)
}

const LINE_STYLES: Record<string, Style> = { '-': 'red', '+': 'green', '@': 'cyan', '…': 'dim', '\\': 'dim' }

export function diffLine(line: string, paint: Paint): string {
  const style = LINE_STYLES[line[0] ?? '']
  return style ? paint(style, line) : line
}

export function indented(lines: string[]): string {
  return lines.map((line) => `  ${line}\n`).join('')
}
