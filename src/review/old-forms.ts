import { groupBy } from '../model/results.js'
import type { Leftover } from '../model/types.js'
import { clipAtWord } from '../text/clip.js'
import { lineAt } from './places.js'
import { largestFirst, sampleOf } from './rarity.js'
import type { Edit, Reading, Rule } from './types.js'
import { generalised, HOLE, hasLetter, hasWord, NO_NEWLINE, NUMBER, nearLead, nearTrail } from './words.js'

/** Text that a pattern replaces, with enough of what stands around it to tell its places from others. */
export interface OldForm extends Pick<Leftover, 'was' | 'now' | 'changed' | 'edit'> {
  /** It only counts as all of a line, apart from indentation. */
  isLine: boolean
}

/** One place's old and new text. `now` is empty where it is unknown. */
interface Instance {
  was: string
  now: string
  edit: Edit
  /** The tokens before and after a part of a line. */
  neighbours?: string[]
}

const MIN_CHANGED = 6
const MAX_PATTERNS = 12
/** A part of a line that fewer of a rule's edits have is in the other places by chance. */
const MIN_SHARE = 1 / 10
/** Where this share of the edits has one neighbour, the change is of both together. */
const BOUND = 0.9
/** For each rule, and each way to cut a form. */
const MAX_FORMS = 8
const MAX_EDITS = 20_000
const MAX_LENGTH = 200

export const withoutDigits = (text: string): string => text.replace(/\d+/g, NUMBER)

// `|` of `| fn main`, and `8` of `at 8`
const firstToken = (trail: string): string => /^\s*(?:\w+|\S)/.exec(trail.slice(0, 40))?.[0] ?? ''
const lastToken = (lead: string): string => /(?:\w+|\S)\s*$/.exec(lead.slice(-40))?.[0] ?? ''

/** The edit alone, and with more and more of what stands around it. */
const SURROUNDINGS: ((edit: Edit) => [lead: string, trail: string])[] = [
  () => ['', ''],
  ({ lead, trail }) => [lastToken(lead), firstToken(trail)],
  ({ lead }) => [nearLead(lead), ''],
  ({ trail }) => ['', nearTrail(trail)],
  ({ lead, trail }) => [nearLead(lead), nearTrail(trail)],
]

/** What to look for in the snapshots, for each common pattern. */
export function oldFormsOf({ items }: Reading): OldForm[][] {
  const isCommon = ({ kind, edits }: Rule): boolean =>
    kind !== 'moved' && kind !== 'colour' && edits.length >= MIN_CHANGED
  const patterns = items.flatMap((item) => (item.kind === 'pattern' && item.rules.some(isCommon) ? item : []))
  return patterns.slice(0, MAX_PATTERNS).map(({ rules }) => {
    const forms = rules.filter(isCommon).flatMap(formsOfRule)
    return [...new Map(forms.map((form) => [`${form.isLine}${form.was}`, form])).values()]
  })
}

function formsOfRule({ kind, edits }: Rule): OldForm[] {
  const sample = sampleOf(edits, MAX_EDITS)
  const inLines = kind === 'lines' ? [] : sample.filter(({ before, after }) => !(before + after).includes(HOLE))
  const parts = SURROUNDINGS.flatMap((around) => {
    const instances = inLines.map((edit) => instanceOf(edit, ...around(edit)))
    return formsOf(instances, false).filter(({ was }) => !needsNeighbours(was, instances))
  })
  const stretches = [...parts, ...(kind === 'lines' ? sharedStretch(sample) : [])]
  const isTypical = ({ changed }: OldForm): boolean => changed >= MIN_SHARE * sample.length
  const lines = formsOf(removedLines(sample), true)
  return [...stretches.filter(isTypical), ...(kind === 'lines' ? lines.filter(isTypical) : lines)]
}

/**
 * A letter or two stand anywhere by chance. So does a plain word, such as `name` but not `i32`, which therefore counts
 * by itself only if it changed among all kinds of neighbours.
 */
function needsNeighbours(was: string, instances: Instance[]): boolean {
  const word = was.trim()
  if (/^\p{L}{1,2}$/u.test(word)) return true
  if (!/^\p{Lu}?\p{Ll}+$/u.test(word)) return false
  const own = instances.filter((instance) => instance.was === was)
  return [0, 1].some((side) => {
    const [commonest = []] = largestFirst(groupBy(own, ({ neighbours }) => neighbours?.[side]).values())
    return commonest.length >= BOUND * own.length && hasLetter(commonest[0]?.neighbours?.[side] ?? '')
  })
}

function instanceOf(edit: Edit, lead: string, trail: string): Instance {
  const neighbours = [
    lastToken(edit.lead.slice(0, edit.lead.length - lead.length)),
    firstToken(edit.trail.slice(trail.length)),
  ]
  return { was: lead + edit.before + trail, now: lead + edit.after + trail, edit, neighbours }
}

function removedLines(edits: Edit[]): Instance[] {
  return edits.flatMap((edit, index) => {
    const { kind, place, rows } = edit
    if (rows === edits[index - 1]?.rows) return []
    const textAt = (row: number): string => lineAt(place.rows, row).trim()
    const now = kind === 'lines' ? '' : textAt(rows[1] as number)
    const removed = rows.filter((row) => place.rows[row]?.[0] === '-').slice(0, 50)
    return Array.from(new Set(removed.map(textAt)), (was) => ({ was, now, edit }))
  })
}

/** Where the first removed lines differ in the middle, the longer end that they share: `__mark(` of `__mark(a)` and `__mark(b)`. */
function sharedStretch(edits: Edit[]): OldForm[] {
  const firstLines = edits.map(({ before }) => withoutDigits(before.trimStart().split('\n', 1)[0] ?? ''))
  const ends = generalised(firstLines).split(HOLE)
  const [was = ''] = ends.map((end) => end.replace(/^\x1a|\x1a$/g, '')).sort((a, b) => b.length - a.length)
  const isGone = ends.length === 2 && !edits.some(({ after }) => withoutDigits(after).includes(was))
  const instances = isGone ? edits.map((edit) => ({ was, now: '', edit })) : []
  return formsOf(instances, false)
}

/** The old texts that many instances share, exactly or but for their digits. */
function formsOf(instances: Instance[], isLine: boolean): OldForm[] {
  const digitless = instances
    .filter(({ was }) => /\d/.test(was))
    .map(({ was, now, edit }) => ({ was: withoutDigits(was), now: withoutDigits(now), edit }))
  return [instances, digitless].flatMap((own) => {
    const telling = own.filter(({ was, now }) => was !== now && isTelling(was))
    const frequent = largestFirst(groupBy(telling, ({ was }) => was).values()).filter(
      ({ length }) => length >= MIN_CHANGED,
    )
    return frequent.slice(0, isLine ? 4 * MAX_FORMS : MAX_FORMS).flatMap((same): OldForm[] => {
      const { was, now, edit } = same[0] as Instance
      const hasOneFate = same.every((other) => other.now === now)
      // What became many things may still be within each of them.
      if (!hasOneFate && !isLine && same.some((other) => other.now.includes(was))) return []
      // A mere shape, such as `value[‹n›]`, says that a place was missed only if all that had it went one way.
      if (own === digitless && !(hasOneFate && (now || same.every((other) => !other.edit.after)))) return []
      const texts: Leftover['edit'] = [clipAtWord(edit.before, MAX_LENGTH), clipAtWord(edit.after, MAX_LENGTH)]
      return [{ was, now: hasOneFate ? now : '', changed: same.length, edit: texts, isLine }]
    })
  })
}

/** A bare number or a mark stands in too many places by chance. */
function isTelling(was: string): boolean {
  const isBareNumber = /^[-\d.\x1a]*$/.test(was.trim())
  const hasSubstance = hasWord(was) || was.includes(NUMBER)
  return hasSubstance && !isBareNumber && was.length <= MAX_LENGTH && !was.includes(NO_NEWLINE)
}
