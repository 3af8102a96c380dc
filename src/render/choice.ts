import { linesAt, parsePatch, rowsOf } from '../diff/parse.js'
import { piecesOf } from '../diff/tokens.js'
import type { Diff } from '../model/types.js'
import type { Choice } from '../review/choices.js'
import { everyDiffOf, exampleOf } from '../review/examples.js'
import { sizeOf } from '../review/items.js'
import { clip } from '../text/clip.js'
import { visible, visibleLine, visibleSpace } from '../text/visible.js'
import { count } from '../text/words.js'
import { titleOf } from './describe.js'
import { exceptionSentence, missedLines } from './exceptions.js'
import { textExcerpt } from './excerpt.js'
import { factsOf, isUniform } from './facts.js'
import { headingOf } from './headings.js'
import { BACKTICKS, marked } from './markup.js'
import { inverted, painter } from './terminal/paint.js'
import { causeLines } from './terminal/reading.js'

const MAX_LINE = 20_000
const MAX_OUTPUT_LINES = 40

export function choiceTitle({ change: item }: Choice): string {
  const hasOnlyItsName = item.kind === 'single' && item.places.length === 0
  return `${hasOnlyItsName ? visibleLine(titleOf(item.tests[0])) : headingOf(item, BACKTICKS)} · ${item.id}`
}

/** A part of what `goldgate review` shows of a change: one file's diff, under its `path`, or other lines. */
export interface Section {
  path?: string
  lines: string[]
}

/** The change's example or, when it is `open`, every file. None is left out. */
export function choiceSections(choice: Choice, open: boolean, color: boolean): Section[] {
  const lines = causeLines(choice.change, painter(color))
  return [...ownSections(choice, open, color), ...(lines.length > 0 ? [{ lines }] : [])]
}

function ownSections({ change: item, offers }: Choice, open: boolean, color: boolean): Section[] {
  const sectionsOf = (diffs: Diff[]): Section[] =>
    diffs.map((diff) => ({ path: diff.path, lines: diffLines(diff, color) }))
  if (item.kind === 'fault') {
    const output = textExcerpt(item.tests[0]?.output ?? '', MAX_OUTPUT_LINES)
    return [{ lines: [...output, ''] }, ...sectionsOf(everyDiffOf(item))]
  }
  if (item.kind === 'missed')
    return [{ lines: [...missedLines(item).map(visibleLine), ''] }, ...sectionsOf(offers.map(({ diff }) => diff))]
  const facts = factsOf(item).map((fact) => marked(fact, BACKTICKS))
  if (item.kind === 'warning' || item.kind === 'picture') return [...sectionsOf(everyDiffOf(item)), { lines: facts }]
  if (item.kind !== 'pattern' || open) return sectionsOf(everyDiffOf(item))
  const diffs = exampleOf(item, Infinity)
  const rest = sizeOf(item) - diffs.length
  const others = isUniform(item) ? 'The same edit is' : 'Edits like it, but not the same, are'
  const missed = item.exceptions.filter(({ kind }) => kind === 'missed').map(exceptionSentence)
  const lines = [
    ...facts,
    ...missed.map((fact) => marked(fact, BACKTICKS)),
    ...(rest > 0 ? [`${others} in ${count(rest, 'more snapshot')}.`] : []),
  ]
  return [...sectionsOf(diffs), { lines }]
}

function diffLines({ path, note, patch, shortened }: Diff, color: boolean): string[] {
  const paint = painter(color)
  const shown = (text: string): string => visible(clip(text, MAX_LINE)).replaceAll('\t', '    ')
  const changed = (sign: '-' | '+', text: string, other: string | undefined): string => {
    const pieces = other === undefined ? [] : sign === '-' ? piecesOf(text, other) : piecesOf(other, text)
    const words = pieces.map(([before, after]) => {
      const own = sign === '-' ? before : after
      if (before === after || !own) return shown(own)
      const spelled = shown(own.trim() ? own : visibleSpace(own))
      return color ? inverted(spelled) : sign === '-' ? `[-${spelled}-]` : `{+${spelled}+}`
    })
    return paint(sign === '-' ? 'red' : 'green', sign + (pieces.length > 1 ? words.join('') : shown(text)))
  }
  const rows = rowsOf(patch)
  const lines = [...parsePatch(rows)].flatMap((stretch) => {
    if (stretch.kind !== 'block') {
      const text = shown(rows[stretch.start] as string)
      return stretch.kind === 'header' ? paint('cyan', text) : text
    }
    const [removed, added] = [linesAt(rows, stretch.minus), linesAt(rows, stretch.plus)]
    return [
      ...removed.map((text, index) => changed('-', text, added[index])),
      ...added.map((text, index) => changed('+', text, removed[index])),
      ...stretch.remarks.map((row) => shown(`${rows[row]} (${rows[row - 1]?.[0] === '-' ? 'old' : 'new'})`)),
    ]
  })
  const caption = [path, note, shortened && 'too long to show whole'].filter(Boolean).join(': ')
  return [paint('bold', visibleLine(caption)), ...lines, '']
}
