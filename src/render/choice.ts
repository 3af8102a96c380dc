import { blocksOf } from '../diff/parse.js'
import { piecesOf } from '../diff/tokens.js'
import type { Diff } from '../model/types.js'
import { type Choice, everyDiffOf } from '../review/choices.js'
import { clip } from '../text/clip.js'
import { visible, visibleLine, visibleSpace } from '../text/visible.js'
import { count } from '../text/words.js'
import { titleOf } from './describe.js'
import { BACKTICKS, clusterFacts, itemTitle } from './titles.js'

const MAX_LINE = 20_000

const styled = (color: boolean, code: number, text: string): string =>
  color && text ? `\x1b[${code}m${text}\x1b[${code < 3 ? 22 : 39}m` : text

export function choiceTitle({ item }: Choice): string {
  return item.kind === 'single'
    ? `${visibleLine(titleOf(item.tests[0]))}${item.isOdd ? ', unlike the others' : ''}`
    : itemTitle(item, 'test', BACKTICKS)
}

/** The lines that `goldgate review` shows of a change: its example or, when it is `open`, every file. None is left out. */
export function choiceLines({ item, paths }: Choice, open: boolean, color: boolean): string[] {
  const isBrief = item.kind === 'cluster' && !open
  const diffs = isBrief ? item.example : everyDiffOf(item)
  const rest = paths.length - new Set(diffs.map(({ path }) => path)).size
  return [
    ...diffs.flatMap((diff) => diffLines(diff, color)),
    ...(isBrief ? clusterFacts(item, BACKTICKS) : []),
    ...(isBrief && rest > 0 ? [`The same in ${count(rest, 'more file')}.`] : []),
  ]
}

function diffLines({ path, note, patch, shortened }: Diff, color: boolean): string[] {
  const shown = (text: string): string => visible(clip(text, MAX_LINE)).replaceAll('\t', '    ')
  const changed = (sign: '-' | '+', text: string, other: string | undefined): string => {
    const pieces = other === undefined ? [] : sign === '-' ? piecesOf(text, other) : piecesOf(other, text)
    const words = pieces.map(([before, after]) => {
      const own = sign === '-' ? before : after
      if (before === after || !own) return shown(own)
      const marked = shown(own.trim() ? own : visibleSpace(own))
      return color ? `\x1b[7m${marked}\x1b[27m` : sign === '-' ? `[-${marked}-]` : `{+${marked}+}`
    })
    return styled(color, sign === '-' ? 31 : 32, sign + (pieces.length > 1 ? words.join('') : shown(text)))
  }
  const rows = blocksOf(patch).flatMap((block) => {
    if (typeof block === 'string') return styled(color && block.startsWith('@@'), 36, shown(block))
    const { removed, added, remarks } = block
    return [
      ...removed.map((text, index) => changed('-', text, added[index])),
      ...added.map((text, index) => changed('+', text, removed[index])),
      ...remarks.map((remark) => shown(`${remark.slice(1)} (${remark[0] === '-' ? 'old' : 'new'})`)),
    ]
  })
  const caption = [path, note, shortened && 'too long to show whole'].filter(Boolean).join(': ')
  return [styled(color, 1, visibleLine(caption)), ...rows, '']
}
