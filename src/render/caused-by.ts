import { groupBy } from '../model/results.js'
import type { ExplanationKind, Hunk } from '../model/types.js'
import { idOfHunk } from '../review/explained.js'
import { sizeOf } from '../review/items.js'
import type { Explained, Item } from '../review/types.js'
import { number, placeOf } from '../text/words.js'
import { patchExcerpt, withoutLineNumbers } from './excerpt.js'
import { joined, type Phrase, phrase, shortPath, someOf } from './markup.js'

// What the renderers say of a change's cause.

/** A hunk or a file. One that is gone has nothing to link to. */
export interface CausePlace {
  label: string
  file?: string
  line?: number
  last?: number
}

/** A cell of the table: some places, and what they are if not a cause that was seen. */
export interface CausedBy {
  places: CausePlace[]
  remark?: string
}

const MAX_IN_CELL = 2
const MAX_NAMED = 6
const MAX_SHOWN = 2
const MAX_HUNK_LINES = 10

const REMARKS: Record<Exclude<ExplanationKind, 'cause'>, string> = {
  'no-edit': 'no edit of this branch',
  tangled: 'many hunks together',
  unsteady: 'unknown (the output is unsteady)',
  unseen: 'unknown (no trial gave it)',
  unknown: 'unknown',
  unfinished: 'unknown (the search did not finish)',
}

const SENTENCES: Record<Exclude<ExplanationKind, 'cause'>, string> = {
  'no-edit':
    'No edit of this branch is the cause: it stays when all its hunks are undone. The base may give it too, or a dependency has moved, or the test command does not rebuild what it tests.',
  tangled: 'It is caused by many hunks, which could not be undone one by one.',
  unsteady: 'Its cause is unknown, since its output is not the same from run to run.',
  unseen: 'Its cause is unknown, since no test gave this output in the sandbox, with nothing undone.',
  unknown: 'Its cause is unknown. No trial both ran its test to the end and gave the old output.',
  unfinished: 'The search for its cause did not finish.',
}

const STANDINGS = { own: 'No common change has that cause.', shared: 'A common change has the same cause.' }

/** Each once. */
export function hunksOf({ explained }: Item): Hunk[] {
  return Array.from(groupBy(explained?.causes.flat() ?? [], idOfHunk).values(), ([hunk]) => hunk as Hunk)
}

export function placeOfHunk({ file, line, endLine, status }: Hunk): CausePlace {
  const name = shortPath(file)
  if (status === 'removed') return { label: `${name}, deleted` }
  if (status) return { label: `${name}, ${status === 'added' ? 'new' : status}`, file }
  return { label: placeOf({ file: name, line }), file, line, last: endLine }
}

export function causedByOf(item: Item): CausedBy | undefined {
  const { explained } = item
  if (explained?.kind === 'cause') {
    const hunks = hunksOf(item)
    const remark = hunks.length > MAX_IN_CELL ? `and ${number(hunks.length - MAX_IN_CELL)} more` : undefined
    return {
      places: hunks.slice(0, MAX_IN_CELL).map(placeOfHunk),
      remark: remark ?? (explained.isPartial ? 'in part' : undefined),
    }
  }
  if (explained && explained.files.length > 0 && explained.files.length <= MAX_IN_CELL) {
    const remark = explained.kind === 'tangled' ? REMARKS.tangled : 'the search for the hunk did not finish'
    return { places: explained.files.map((file) => ({ label: shortPath(file), file })), remark }
  }
  // Trials that have told nothing leave a guess as good as it was.
  const guess = 'source' in item && !['no-edit', 'unsteady'].includes(explained?.kind ?? '') ? item.source : undefined
  if (guess)
    return { places: [{ ...guess, label: placeOf({ ...guess, file: shortPath(guess.file) }) }], remark: 'a guess' }
  return explained && { places: [], remark: REMARKS[explained.kind] }
}

/** "src/print.rs:88", or "src/print.rs:88 (a guess)". `mark` may make a link of a place. */
export function causedByText({ places, remark }: CausedBy, mark = ({ label }: CausePlace): string => label): string {
  const named = places.map(mark).join(', ')
  return named && remark ? `${named} (${remark})` : named || (remark ?? '')
}

/** What the trials have shown, in sentences. Each place is a quote of its label. */
export function causeFacts(item: Item): Phrase[] {
  const { explained } = item
  if (!explained) return []
  const { kind, files } = explained
  if (kind === 'cause') return [causeSentence(explained, sizeOf(item))]
  const where =
    files.length > 0
      ? phrase` Undoing edits of ${someOf(files, MAX_NAMED, (file) => [{ quoted: file }])} undoes it.`
      : ''
  return [phrase`${SENTENCES[kind]}${where}`]
}

function causeSentence({ causes, examples, isPartial, standing }: Explained, size: number): Phrase {
  const quoted = (hunk: Hunk): Phrase => [{ quoted: placeOfHunk(hunk).label }]
  const named = ([first, ...others]: Hunk[]): Phrase => {
    const last = others.pop()
    return last
      ? phrase`${joined([first as Hunk, ...others].map(quoted))} and ${quoted(last)} together`
      : quoted(first as Hunk)
  }
  const shown = joined(causes.slice(0, MAX_NAMED).map(named), ', and by ')
  const more = causes.length > MAX_NAMED ? `, and in ${number(causes.length - MAX_NAMED)} more ways` : ''
  const seen = examples < size ? `, as seen in ${number(examples)} of the ${number(size)}` : ''
  const remarks = [isPartial && 'Some of its edits have no known cause.', standing && STANDINGS[standing]]
  return phrase`Caused by ${shown}${more}${seen}.${remarks.map((remark) => (remark ? ` ${remark}` : '')).join('')}`
}

/** The first few hunks of a change's cause, cut to stand beside its example. The only one needs no label. */
export function shownHunksOf(item: Item): { label?: string; rows: string[] }[] {
  const hunks = hunksOf(item)
  return hunks
    .filter(({ patch }) => patch)
    .slice(0, MAX_SHOWN)
    .map((hunk) => ({
      label: hunks.length > 1 ? placeOfHunk(hunk).label : undefined,
      rows: patchExcerpt(withoutLineNumbers(hunk.patch), MAX_HUNK_LINES).filter((row) => row.trim()),
    }))
}
