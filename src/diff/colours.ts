import { type Color, createAnsiSequenceParser, type ParseToken } from 'ansi-sequence-parser'
import { pairLines } from './pairs.js'
import { parsePatch, rowsOf } from './parse.js'
import { piecesOf } from './tokens.js'

// A diff shows coloured output as its text. Where a colour changes, both lines name it: `‹red›error‹/›: no input`.

/** A stretch of a line in one style, such as `bold red`. */
interface StyledText {
  text: string
  style: string
}

// ESC [ 1;31 m, and the same as JSON or Python spells it
const CODE = /(?:\x1b|\\x1[bB]|\\u001[bB])\[([\d;]{0,64})m/g
const END = '‹/›'
/** Ends a line whose codes differ, though none of its text looks different. */
const OTHER_CODES = '‹other colour codes›'
const MARKED = /‹([a-z][a-z\d #]*)›([^‹]*(?:‹(?!\/›)[^‹]*)*)‹\/›/g

export const withoutColours = (text: string): string => text.replace(CODE, '')

/** The same rows, without their colour codes. */
export function withColoursNamed(patch: string): string {
  if (patch.search(CODE) < 0) return patch
  const rows = rowsOf(patch)
  const shown = rows.map(withoutColours)
  // A colour lasts until a code ends it, which may be on a later line.
  let [old, next] = [runReader(), runReader()]
  for (const stretch of parsePatch(rows)) {
    const lineAt = (row: number): string => (rows[row] as string).slice(1)
    if (stretch.kind === 'header') [old, next] = [runReader(), runReader()]
    if (stretch.kind === 'context') for (const read of [old, next]) read(lineAt(stretch.start))
    if (stretch.kind !== 'block') continue
    const { minus, plus } = stretch
    const [removed, added] = [minus.map(lineAt).map(old), plus.map(lineAt).map(next)]
    for (const [from, to] of pairLines(removed.map(textOf), added.map(textOf))) {
      const [oldRow, newRow] = [minus[from] as number, plus[to] as number]
      const [before, after] = marked(removed[from] as StyledText[], added[to] as StyledText[])
      const areOnlyCodes = before === after && lineAt(oldRow) !== lineAt(newRow)
      shown[oldRow] = `-${before}`
      shown[newRow] = `+${after}${areOnlyCodes ? OTHER_CODES : ''}`
    }
  }
  return `${shown.join('\n')}\n`
}

/** A line of such a patch as its text, and the styles that it names. Undefined if it tells of no change of colour. */
export function coloursIn(line: string): { text: string; styles: string[] } | undefined {
  if (line.endsWith(OTHER_CODES)) return { text: line.slice(0, -OTHER_CODES.length), styles: [] }
  if (!line.includes(END)) return undefined
  const styles = Array.from(line.matchAll(MARKED), ([, style = '']) => style)
  return { text: line.replace(MARKED, '$2'), styles: [...new Set(styles)] }
}

const textOf = (runs: StyledText[]): string => runs.map(({ text }) => text).join('')

function runReader(): (line: string) => StyledText[] {
  const parser = createAnsiSequenceParser()
  return (line) => {
    const runs: StyledText[] = []
    // The parser takes any other escape for a colour's, so those are kept from it.
    const parts = line.split(CODE)
    for (const [index, part] of parts.entries()) {
      if (index % 2 === 1) parser.parse(`\x1b[${part || '0'}m`)
      else if (part) {
        const style = styleOf(parser.parse('x')[0] as ParseToken)
        const last = runs.at(-1)
        if (last?.style === style) last.text += part
        else runs.push({ text: part, style })
      }
    }
    return runs
  }
}

function styleOf({ foreground, background, decorations }: ParseToken): string {
  const words = [...[...decorations].sort(), foreground && nameOf(foreground), background && `on ${nameOf(background)}`]
  return words.filter(Boolean).join(' ') || 'plain'
}

function nameOf(colour: Color): string {
  if (colour.type === 'table') return `colour ${colour.index}`
  if (colour.type === 'rgb') return `rgb #${colour.rgb.map((part) => part.toString(16).padStart(2, '0')).join('')}`
  return colour.name.replace(/[A-Z]/, ' $&').toLowerCase()
}

/** Both lines, with a mark on each run whose counterpart has another style. No run is cut, so no secret is either. */
function marked(removed: StyledText[], added: StyledText[]): [before: string, after: string] {
  const byCharacter = (runs: StyledText[]): StyledText[] =>
    runs.flatMap((run) => new Array<StyledText>(run.text.length).fill(run))
  const [old, next] = [byCharacter(removed), byCharacter(added)]
  const changed = new Set<StyledText>()
  let [from, to] = [0, 0]
  for (const [before, after] of piecesOf(textOf(removed), textOf(added))) {
    // Of text that is replaced, only the start has a counterpart.
    const length = before === after ? before.length : Math.min(1, before.length, after.length)
    for (let index = 0; index < length; index++) {
      const [was, now] = [old[from + index] as StyledText, next[to + index] as StyledText]
      if (was.style !== now.style && before[index] !== ' ') changed.add(was).add(now)
    }
    from += before.length
    to += after.length
  }
  const line = (runs: StyledText[]): string =>
    runs.map((run) => (changed.has(run) ? `‹${run.style}›${run.text}${END}` : run.text)).join('')
  return [line(removed), line(added)]
}
