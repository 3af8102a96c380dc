import type { Leftover } from '../model/types.js'
import { clipAtWord } from '../text/clip.js'
import { flagOf } from './items.js'
import { type OldForm, withoutDigits } from './old-forms.js'
import type { DiffPlace, Reading } from './types.js'
import { NUMBER, spelledOut } from './words.js'

/** A snapshot as it is after the change. */
export interface NewText {
  path: string
  text: string
}

/** A line that still has a form, counted from 1. */
interface Hit {
  path: string
  line: number
  text: string
}

interface FoundForm {
  form: OldForm
  hits: Hit[]
}

/** For each place that still has the old form, at least this many have lost it. */
const MIN_RATIO = 8
const MAX_LEFTOVERS = 3
/** Characters, for all forms together. */
const MAX_SCANNED = 1e9
const MAX_HITS = 500
const MAX_PLACES = 20
/** Lines this close are one place. */
const NEAR = 3
const WORD_CHARACTER = /[\p{L}\p{N}_\x1a]/u

/** For each pattern, the few places that still have its old form. `forms` has those of each pattern. */
export function leftoversIn(files: readonly NewText[], forms: readonly OldForm[][], reading: Reading): Leftover[] {
  const size = files.reduce((sum, { text }) => sum + text.length, 1)
  const commonest = forms.flat().sort((a, b) => b.changed - a.changed)
  const affordable = new Set(commonest.slice(0, Math.ceil(MAX_SCANNED / size)))
  const told = flaggedLinesIn(reading)
  const search = (form: OldForm): FoundForm => ({
    form,
    hits: affordable.has(form) ? hitsOf(form, files).filter(({ path, text }) => !told.has(`${path}\0${text}`)) : [],
  })
  const found = forms.flatMap((own) => bestOf(own.map(search)) ?? []).sort(bySurety)

  // A snapshot that has missed several changes is one oddity.
  const claimed = new Set<string>()
  const distinct = found.filter(({ hits }) => {
    const isNew = 2 * hits.filter(({ path }) => !claimed.has(path)).length > hits.length
    for (const { path } of hits) claimed.add(path)
    return isNew
  })
  // Where many changes leave some of their old form, that is usual. Then only a far surer one stands out.
  const usual = distinct[MAX_LEFTOVERS]
  return distinct.filter((own) => !usual || suretyOf(own) >= 2 * suretyOf(usual)).map(leftoverOf)
}

function leftoverOf({ form: { was, now, edit, changed }, hits }: FoundForm): Leftover {
  const places = hits
    .slice(0, MAX_PLACES)
    .map(({ path, line, text }) => ({ file: path, line, text: clipAtWord(text.trimEnd(), 1000) }))
  return { was: spelledOut(was), now: spelledOut(now), edit, changed, total: hits.length, places }
}

const suretyOf = ({ form, hits }: FoundForm): number => form.changed / hits.length
const bySurety = (a: FoundForm, b: FoundForm): number => suretyOf(b) - suretyOf(a)

/** The places of the surest form come first. A wider form that has them too may add more. */
function bestOf(searched: FoundForm[]): FoundForm | undefined {
  const found = searched.filter(({ hits }) => hits.length > 0).sort(bySurety)
  const [surest] = found
  if (!surest) return undefined
  const isNear = (a: Hit, b: Hit): boolean => a.path === b.path && Math.abs(a.line - b.line) <= NEAR
  const wider = found.filter(({ hits }) => surest.hits.every((sure) => hits.some((hit) => isNear(hit, sure))))
  const { form, hits } = wider.reduce((widest, own) => (own.hits.length > widest.hits.length ? own : widest))
  const isSure = (hit: Hit): boolean => surest.hits.some((sure) => isNear(hit, sure))
  return { form, hits: [...hits.filter(isSure), ...hits.filter((hit) => !isSure(hit))] }
}

/** The new lines of flagged places, and the lines beside a place that lacks a part of its change. */
function flaggedLinesIn({ items }: Reading): Set<string> {
  const linesOf = ({ rows, changed, diff }: DiffPlace, reach: number): string[] => {
    const beside =
      reach > 0 ? rows.slice(Math.max(0, (changed[0] as number) - reach), (changed.at(-1) as number) + reach + 1) : []
    const own = changed.map((row) => rows[row] as string).concat(beside)
    return own.flatMap((row) => (row[0] === '-' ? [] : `${diff.path}\0${row.slice(1)}`))
  }
  return new Set(
    items.flatMap((item) => {
      const reach = item.kind === 'exception' && item.reason === 'lacks' ? NEAR : 0
      return flagOf(item) && 'whole' in item ? item.places.flatMap((place) => linesOf(place, reach)) : []
    }),
  )
}

/** Empty if there are too many. */
function hitsOf(form: OldForm, files: readonly NewText[]): Hit[] {
  const escaped = form.was.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  const pattern = new RegExp(escaped.replaceAll(NUMBER, '(?<!\\d)\\d+'), 'g')
  const anyDigits = form.was.includes(NUMBER)
  let room = Math.min(MAX_HITS, Math.max(1, Math.floor(form.changed / MIN_RATIO)))
  const found: { file: NewText; start: number; text: string }[] = []
  for (const file of files) {
    pattern.lastIndex = 0
    for (let match = pattern.exec(file.text); match; match = pattern.exec(file.text)) {
      const start = file.text.lastIndexOf('\n', match.index) + 1
      const end = file.text.indexOf('\n', match.index) + 1 || file.text.length + 1
      const text = file.text.slice(start, end - 1)
      const times = timesIn(anyDigits ? withoutDigits(text) : text, form)
      room -= times
      if (room < 0) return []
      if (times > 0) found.push({ file, start, text })
      pattern.lastIndex = end
    }
  }
  return found.map(({ file: { path, text: all }, start, text }) => ({
    path,
    text,
    line: all.slice(0, start).split('\n').length,
  }))
}

function timesIn(line: string, { was, now, isLine }: OldForm): number {
  if (isLine) return Number(line.trim() === was)
  // `System` is also within `global::System`.
  const withinNew = now.indexOf(was)
  let times = 0
  for (let at = line.indexOf(was); at >= 0; at = line.indexOf(was, at + was.length)) {
    const cutsWord = joins(line[at - 1], was[0]) || joins(was.at(-1), line[at + was.length])
    const isNew = withinNew >= 0 && at >= withinNew && line.startsWith(now, at - withinNew)
    if (!cutsWord && !isNew) times++
  }
  return times
}

const joins = (a = '', b = ''): boolean => WORD_CHARACTER.test(a) && WORD_CHARACTER.test(b)
