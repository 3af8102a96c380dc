import { changedPart } from '../../review/families.js'
import type { Edit, Rule } from '../../review/types.js'
import { generalised, hasLetter, isHash, NO_NEWLINE, nearLead, nearTrail } from '../../review/words.js'
import { type Phrase, phrase, quote } from '../markup.js'
import { isLegible, MAX_LABEL, sharedBy } from './shared.js'

const SHORT = 16

/** Undefined where the edits have too little in common to be told as one. */
export function textTitle({ edits, hole }: Rule): Phrase | undefined {
  const first = edits[0] as Edit
  const sides = (): string[] => [
    generalised(edits.map((edit) => edit.before)),
    generalised(edits.map((edit) => edit.after)),
  ]
  const [before = '', after = ''] = (hole === 'carried' && changedPart(first)) || sides()
  if (before + after === NO_NEWLINE) return phrase`the final newline ${before ? 'added' : 'removed'}`
  const areHashes = hole !== undefined && edits.every((edit) => isHash(edit.before) && isHash(edit.after))
  if (before === after || areHashes) return phrase`the value${whereOf(edits)} changes`
  if (hole && !(isLegible(before) && isLegible(after))) return undefined
  if (!before.trim() || !after.trim())
    return phrase`${quote(before.trim() || after)} ${before.trim() ? 'removed' : 'added'}${whereOf(edits)}`
  const needsContext = (edits.length === 1 && before.length + after.length <= SHORT) || !hasLetter(before + after)
  return phrase`${quote(before)} → ${quote(after)}${needsContext ? whereOf(edits, true) : ''}`
}

/** " after `label:`" or " before `word`", if that holds for all. */
function whereOf(edits: Edit[], onlyLabel = false): Phrase {
  const lead = sharedBy(edits, (edit) => leadOf(edit.lead))
  const trail = onlyLabel ? undefined : sharedBy(edits, (edit) => nearTrail(edit.trail))
  const [after, before] = [
    lead && hasLetter(lead) && phrase` after ${quote(lead)}`,
    trail && hasLetter(trail) && phrase` before ${quote(trail)}`,
  ]
  const touchesTrail = /\s$/.test(lead ?? '') && /^\w/.test(trail ?? '')
  return (touchesTrail && before) || after || before || []
}

/** A short start of a line is given whole. */
const leadOf = (lead: string): string => (lead.trimStart().length <= MAX_LABEL / 2 ? lead.trimStart() : nearLead(lead))
