import type { Snapshot } from '../model/snapshots.js'
import type { TestResult } from '../model/types.js'
import { nounOf } from '../review/items.js'
import type { Item } from '../review/types.js'
import { spelledOut } from '../review/words.js'
import { clip } from '../text/clip.js'
import { visibleLine } from '../text/visible.js'
import { number } from '../text/words.js'
import { titleOf } from './describe.js'

/** Text from a test, within a phrase. */
export interface Quote {
  quoted: string
}

/** Our own words and quotes, in order. Each renderer marks them up in its own way. */
export type Phrase = (string | Quote)[]

export type Named = Pick<TestResult, 'name' | 'suite' | 'file' | 'line' | 'message'>

export interface Markup {
  plain(text: string): string
  code(text: string): string
}

export const BACKTICKS: Markup = {
  plain: (text) => text,
  code: (text) => (text.includes('`') ? `“${text}”` : `\`${text}\``),
}

const MAX_QUOTE = 60
const MAX_NAME = 300
/** A longer path loses its first folders. */
const MAX_PATH = 60

export function marked(phrase: Phrase, { plain, code }: Markup): string {
  return phrase.map((part) => (typeof part === 'string' ? plain(visibleLine(part)) : code(part.quoted))).join('')
}

/** A template's own text is our words, and so is a string in it. Text from a test must come as a quote. */
export function phrase(words: TemplateStringsArray, ...parts: (Phrase | string)[]): Phrase {
  return words.flatMap((text, index) => [
    text,
    ...(typeof parts[index] === 'string' ? [parts[index]] : (parts[index] ?? [])),
  ])
}

// A line of dashes would fill a title.
const LONG_RULE = /([-=~*_^#─━═])\1{15,}/g

export function quote(text: string, max = MAX_QUOTE): Phrase {
  const short = clip(
    clip(text.trim(), 20 * max)
      .replace(/\s{2,}/g, ' ')
      .replace(LONG_RULE, '$1$1$1$1$1…'),
    max,
  )
  return [{ quoted: visibleLine(spelledOut(short)) }]
}

export function joined(phrases: Phrase[], separator = ', '): Phrase {
  return phrases.flatMap((own, index) => (index > 0 ? [separator, ...own] : own))
}

/** The first few, then how many more there are. */
export function someOf<Item>(items: readonly Item[], shown: number, phraseOf: (item: Item) => Phrase): Phrase {
  const rest = items.length > shown ? ` and ${number(items.length - shown)} more` : ''
  return phrase`${joined(items.slice(0, shown).map((item) => phraseOf(item)))}${rest}`
}

export function capitalised([first = '', ...rest]: Phrase): Phrase {
  if (first === '' && rest.length > 0) return capitalised(rest)
  return [typeof first === 'string' ? first.charAt(0).toUpperCase() + first.slice(1) : first, ...rest]
}

/** It keeps the folders that fit, since many a suite calls every snapshot `output.txt`. */
export function shortPath(path: string): string {
  if (path.length <= MAX_PATH || !path.includes('/')) return path
  const cut = path.indexOf('/', path.length - MAX_PATH)
  return `…${path.slice(cut >= 0 ? cut : path.lastIndexOf('/'))}`
}

export function shortTitleOf({ name, suite, file }: Named): string {
  const shortened = (text: string): string => (text === file ? shortPath(text) : text)
  return titleOf({ name: shortened(name), suite: suite && shortened(suite) })
}

export function nameOf(test: Named): Phrase {
  return [{ quoted: visibleLine(clip(shortTitleOf(test), MAX_NAME)) }]
}

/** A snapshot goes by its test's name, unless others of that test differ too. */
export function labelOf({ test, diff: { path, entry, line, inline, image } }: Snapshot): Named {
  if (!path || (test.diffs?.length ?? 0) < 2) return test
  if (entry) return { ...test, name: entry }
  const file = path.slice(path.lastIndexOf('/') + 1)
  // A screenshot's name mostly has its test's and its project's in it.
  if (image) return { ...test, name: file, suite: undefined }
  return { ...test, suite: [test.suite, inline && line ? `${file}:${line}` : file].filter(Boolean).join(', ') }
}

/** What a change is in, by name. */
export function labelsOf(item: Item): Named[] {
  return nounOf(item) === 'test' ? item.tests : item.snapshots.map(labelOf)
}
