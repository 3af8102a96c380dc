import type { Leftover } from '../model/types.js'
import { clipAtWord } from '../text/clip.js'
import { type OldForm, withoutDigits } from './old-forms.js'
import type { Reading } from './types.js'

/** A snapshot as it is after the change. */
export interface NewText {
  path: string
  text: string
}

/** A line that still has a form, counted from 1. */
interface Hit {
  file: NewText
  line: number
}

/** For each place that still has the old form, at least this many have lost it. */
const MIN_RATIO = 8
const MAX_LEFTOVERS = 6
const MAX_PLACES = 20
const NEAR = 3
const WORD_CHARACTER = /[\p{L}\p{N}_#]/u

/** The forms that only a few places still have, with those places. The lines that `reading` shows as odd do not count. */
export function leftoversIn(files: readonly NewText[], forms: readonly OldForm[], reading: Reading): Leftover[] {
  const exact = files.map(({ text }) => text)
  const digitless = forms.some(({ anyDigits }) => anyDigits) ? exact.map(withoutDigits) : []
  const found = forms
    .map((form) => ({ form, hits: hitsOf(form, files, form.anyDigits ? digitless : exact) }))
    .filter(({ hits }) => hits.length > 0)
    .sort((a, b) => b.form.changed / b.hits.length - a.form.changed / a.hits.length)

  const linesByFile = new Map<NewText, string[]>()
  const textOf = ({ file, line }: Hit): string => {
    if (!linesByFile.has(file)) linesByFile.set(file, file.text.split('\n'))
    return linesByFile.get(file)?.[line - 1] ?? ''
  }
  const told = oddLinesIn(reading)
  const claimed: Hit[] = []
  const leftovers: Leftover[] = []
  for (const { form, hits } of found) {
    // A block that was missed is found by each of its lines, and a line by several forms.
    const isClaimed = ({ file, line }: Hit): boolean =>
      claimed.some((other) => other.file === file && Math.abs(other.line - line) <= (form.isLine ? NEAR : 0))
    const fresh = hits.filter((hit) => !isClaimed(hit) && !told.has(`${hit.file.path}\0+${textOf(hit)}`))
    if (fresh.length === 0) continue
    for (const hit of fresh) claimed.push(hit)
    const places = fresh
      .slice(0, MAX_PLACES)
      .map((hit) => ({ file: hit.file.path, line: hit.line, text: clipAtWord(textOf(hit).trimEnd(), 1000) }))
    const { was, now, edit, changed } = form
    if (leftovers.push({ was, now, edit, changed, total: fresh.length, places }) === MAX_LEFTOVERS) break
  }
  return leftovers
}

function oddLinesIn({ exceptions, items }: Reading): Set<string> {
  const places = [
    ...exceptions.flatMap((one) => (one.kind === 'exception' ? one.places : [])),
    ...items.flatMap((item) => (item.kind === 'single' && item.isOdd ? item.places : [])),
  ]
  return new Set(places.flatMap(({ rows, changed, diff }) => changed.map((row) => `${diff.path}\0${rows[row]}`)))
}

/** Empty if there are too many. `texts` are those of the files, as the form is spelled. */
function hitsOf({ was, now, isLine, changed }: OldForm, files: readonly NewText[], texts: string[]): Hit[] {
  const limit = Math.min(500, Math.max(1, Math.floor(changed / MIN_RATIO)))
  // `System` is also within `global::System`.
  const withinNew = isLine ? -1 : now.indexOf(was)
  const found: { index: number; at: number }[] = []
  for (const [index, text] of texts.entries()) {
    for (let at = text.indexOf(was); at >= 0; at = text.indexOf(was, at + was.length)) {
      const cutsWord = joins(text[at - 1], was[0]) || joins(was.at(-1), text[at + was.length])
      const isNew = withinNew >= 0 && text.startsWith(now, at - withinNew)
      if (cutsWord || isNew || (isLine && !isWholeLine(text, at, at + was.length))) continue
      if (found.push({ index, at }) > limit) return []
    }
  }
  const lineOf = (text: string, at: number): number => text.slice(0, at).split('\n').length
  return found.map(({ index, at }) => ({ file: files[index] as NewText, line: lineOf(texts[index] as string, at) }))
}

const joins = (a = '', b = ''): boolean => WORD_CHARACTER.test(a) && WORD_CHARACTER.test(b)

function isWholeLine(text: string, start: number, end: number): boolean {
  const isBlank = (at: number): boolean => text[at] === ' ' || text[at] === '\t' || text[at] === '\r'
  let [from, to] = [start - 1, end]
  while (isBlank(from)) from--
  while (isBlank(to)) to++
  return (text[from] ?? '\n') === '\n' && (text[to] ?? '\n') === '\n'
}
