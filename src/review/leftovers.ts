import type { Leftover } from '../model/types.js'
import { clipAtWord } from '../text/clip.js'
import { type OldForm, withoutDigits } from './old-forms.js'
import type { DiffPlace, Reading } from './types.js'

/** A snapshot as it is after the change. */
export interface NewText {
  path: string
  text: string
}

/** A line that still has a form, counted from 1. */
interface Hit {
  file: NewText
  line: number
  text: string
}

/** For each place that still has the old form, at least this many have lost it. */
const MIN_RATIO = 8
const MAX_LEFTOVERS = 6
/** Characters, for all forms together. */
const MAX_SCANNED = 1e9
const MAX_HITS = 500
const MAX_PLACES = 20
const NEAR = 3
const WORD_CHARACTER = /[\p{L}\p{N}_#]/u

/** The forms that only a few places still have, with those places. The lines that `reading` shows as odd do not count. */
export function leftoversIn(files: readonly NewText[], forms: readonly OldForm[], reading: Reading): Leftover[] {
  const size = files.reduce((sum, { text }) => sum + text.length, 1)
  const found = forms
    .toSorted((a, b) => b.changed - a.changed)
    .slice(0, Math.ceil(MAX_SCANNED / size))
    .map((form) => ({ form, hits: hitsOf(form, files) }))
    .filter(({ hits }) => hits.length > 0)
    .sort((a, b) => b.form.changed / b.hits.length - a.form.changed / a.hits.length)

  const told = oddLinesIn(reading)
  const claimed: Hit[] = []
  const leftovers: Leftover[] = []
  for (const { form, hits } of found) {
    // A block that was missed is found by each of its lines, and a line by several forms.
    const isClaimed = ({ file, line }: Hit): boolean =>
      claimed.some((other) => other.file === file && Math.abs(other.line - line) <= (form.isLine ? NEAR : 0))
    const fresh = hits.filter((hit) => !isClaimed(hit) && !told.has(`${hit.file.path}\0${hit.text}`))
    if (fresh.length === 0) continue
    for (const hit of fresh) claimed.push(hit)
    const places = fresh
      .slice(0, MAX_PLACES)
      .map((hit) => ({ file: hit.file.path, line: hit.line, text: clipAtWord(hit.text.trimEnd(), 1000) }))
    const { was, now, edit, changed } = form
    if (leftovers.push({ was, now, edit, changed, total: fresh.length, places }) === MAX_LEFTOVERS) break
  }
  return leftovers
}

/** The new lines of odd places, and the lines beside a place that lacks a part of its change. */
function oddLinesIn({ exceptions, items }: Reading): Set<string> {
  const linesOf = ({ rows, changed, diff }: DiffPlace, reach: number): string[] => {
    const beside =
      reach > 0 ? rows.slice(Math.max(0, (changed[0] as number) - reach), (changed.at(-1) as number) + reach + 1) : []
    const own = changed.map((row) => rows[row] as string).concat(beside)
    return own.flatMap((row) => (row[0] === '-' ? [] : `${diff.path}\0${row.slice(1)}`))
  }
  return new Set([
    ...exceptions.flatMap((one) =>
      one.kind === 'exception' ? one.places.flatMap((place) => linesOf(place, one.reason === 'lacks' ? NEAR : 0)) : [],
    ),
    ...items.flatMap((item) =>
      item.kind === 'single' && item.isOdd ? item.places.flatMap((place) => linesOf(place, 0)) : [],
    ),
  ])
}

/** Empty if there are too many. */
function hitsOf(form: OldForm, files: readonly NewText[]): Hit[] {
  const escaped = form.was.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  const pattern = new RegExp(form.anyDigits ? escaped.replaceAll('#', '(?:(?<!\\d)\\d+|#)') : escaped, 'g')
  let room = Math.min(MAX_HITS, Math.max(1, Math.floor(form.changed / MIN_RATIO)))
  const found: { file: NewText; start: number; text: string }[] = []
  for (const file of files) {
    pattern.lastIndex = 0
    for (let match = pattern.exec(file.text); match; match = pattern.exec(file.text)) {
      const start = file.text.lastIndexOf('\n', match.index) + 1
      const end = file.text.indexOf('\n', match.index) + 1 || file.text.length + 1
      const text = file.text.slice(start, end - 1)
      const times = timesIn(form.anyDigits ? withoutDigits(text) : text, form)
      room -= times
      if (room < 0) return []
      if (times > 0) found.push({ file, start, text })
      pattern.lastIndex = end
    }
  }
  return found.map(({ file, start, text }) => ({ file, text, line: file.text.slice(0, start).split('\n').length }))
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
