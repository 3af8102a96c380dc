import type { Edit } from '../../review/types.js'
import { HOLE, NUMBER } from '../../review/words.js'

/** The most of a line that a title quotes to say where an edit is. */
export const MAX_LABEL = 32

/** What every edit gives, if they all give the same. */
export function sharedBy(edits: Edit[], textOf: (edit: Edit) => string): string | undefined {
  const first = textOf(edits[0] as Edit)
  return edits.every((edit) => textOf(edit) === first) ? first : undefined
}

/** Whether a text that stands for many still says something: `get…` and `declare …` do, and `.…` does not. */
export function isLegible(text: string): boolean {
  if (text.trim() === NUMBER) return false
  return !text.includes(HOLE) || (/\p{L}{2}/u.test(text) && text.indexOf(HOLE) === text.lastIndexOf(HOLE))
}
