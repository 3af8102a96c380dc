import { isUtf8 } from 'node:buffer'
import { lineEdits } from '../diff/edits.js'
import { parsePatch, rowsOf } from '../diff/parse.js'
import { visible } from '../text/visible.js'

/** Lines `first` to `last` of a snapshot, counted from 1, and what should stand there. */
interface Suggestion {
  first: number
  last: number
  old: string[]
  lines: string[]
}

const MAX_LENGTH = 20_000

/** GitHub does not say how a suggestion treats line ends or a missing final newline, so only plain text qualifies. */
function plainLines(content: Buffer): string[] | undefined {
  const text = isUtf8(content) ? content.toString() : ''
  return text.endsWith('\n') && visible(text) === text ? text.slice(0, -1).split('\n') : undefined
}

/** The replacements that turn a snapshot into the new output, and lie inside the hunks of the pull request's `patch`. */
export function suggestionsFor(before: Buffer, after: Buffer, patch: string): Suggestion[] {
  const [old, next] = [plainLines(before), plainLines(after)]
  if (!old || !next) return []
  const hunks = [...parsePatch(rowsOf(patch))].filter((stretch) => stretch.kind === 'header')
  const suggestions: Suggestion[] = []
  for (const { oldStart, oldEnd, newStart, newEnd } of lineEdits(old, next)) {
    // An insertion has no lines of its own to stand on, so it takes in the one before, or at the top the one after.
    const lead = oldStart === oldEnd && oldStart > 0 ? 1 : 0
    const trail = oldEnd === 0 ? 1 : 0
    const lines = next.slice(newStart - lead, newEnd + trail)
    const previous = suggestions.at(-1)
    if (previous && previous.last > oldStart - lead) previous.lines = [...previous.lines, ...lines.slice(1)]
    else
      suggestions.push({
        first: oldStart - lead + 1,
        last: oldEnd + trail,
        old: old.slice(oldStart - lead, oldEnd + trail),
        lines,
      })
  }
  return suggestions.filter(({ first, last, lines }) => {
    const text = lines.join('\n')
    // One blank line would read as a deletion.
    const writable = text.length < MAX_LENGTH && !text.includes('```') && !(lines.length === 1 && text === '')
    return writable && hunks.some(({ newLine, newLength }) => newLine <= first && last < newLine + newLength)
  })
}
