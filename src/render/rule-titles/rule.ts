import type { Edit, Rule } from '../../review/types.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { linesTitle, movedTitle } from './lines.js'
import { numberTitle } from './numbers.js'
import { spaceTitle } from './space.js'
import { textTitle } from './text.js'

export const editTitle = (edit: Edit): Phrase => ruleTitle({ kind: edit.kind, edits: [edit] })

/** What a rule's edits do, such as "`global::` added before `System`". */
export function ruleTitle(rule: Rule): Phrase {
  switch (rule.kind) {
    case 'text':
      return textTitle(rule)
    case 'space':
      return spaceTitle(rule)
    case 'number':
      return numberTitle(rule)
    case 'name':
      return rule.hole ? phrase`names like ${quote((rule.edits[0] as Edit).before)} are renumbered` : textTitle(rule)
    case 'lines':
      return linesTitle(rule)
    case 'moved':
      return movedTitle(rule)
  }
}
