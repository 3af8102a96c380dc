import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { DomUtils, parseDocument } from 'htmlparser2'
import { unifiedDiff } from '../../src/diff/unified.js'
import { gate } from '../../src/model/gate.js'
import { headingOf } from '../../src/render/headings.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { BACKTICKS, marked } from '../../src/render/markup.js'
import { countedTitle } from '../../src/render/titles.js'
import { readFailures } from '../../src/review/failures.js'
import { flagOf } from '../../src/review/items.js'
import { repository, write } from './project.js'
import { cli } from './resident.js'

export const failure = (name, before, after, extra) => ({
  name,
  status: 'failed',
  file: name,
  diffs: [{ path: `${name}.out`, patch: unifiedDiff(before, after), line: 1, ...extra }],
})

/** `make` gives the text before and after for each index. */
export const failures = (amount, make) =>
  Array.from({ length: amount }, (_, index) => failure(`t${index}`, ...make(index)))

const itemsOf = (tests, flag) => readFailures(tests).items.filter((item) => flag(flagOf(item)))
const titleOf = (item) => marked(countedTitle(item), BACKTICKS)

/** The rows of the table. */
export const titlesOf = (tests) => itemsOf(tests, (flag) => flag !== 'exception').map(titleOf)
export const exceptionsOf = (tests) => itemsOf(tests, (flag) => flag === 'exception').map(titleOf)
export const flagsOf = (tests) => itemsOf(tests, Boolean).map((item) => headingOf(item, BACKTICKS))
/** The headings of the flags in a report, without markup. */
export const flagsIn = (markdown) =>
  Array.from(markdown.matchAll(/<summary>(<b>(?:Warning|Exception|Check):.*?)(?: <sub>.*)?<\/summary>/g), ([, html]) =>
    DomUtils.textContent(parseDocument(html.replace(/<\/?code>/g, '`'))),
  )
export const commentOn = (tests) => renderMarkdown(gate({ tests, problems: [] }), { compact: true, maxBytes: 65_000 })

/** What can be read of a report without a click. */
export function unfolded(markdown) {
  const folds = []
  const lines = markdown.split('\n').filter((line) => {
    const isShown = folds.every(Boolean)
    if (line.startsWith('<details')) folds.push(line.startsWith('<details open>'))
    if (line === '</details>') folds.pop()
    return isShown
  })
  return lines.join('\n')
}

/** The Markdown of `goldgate diff`, after `edit` is written over a repository of `files`. Null deletes a file. */
export async function reviewOfEdit(files, edit, ...args) {
  const dir = repository(files)
  const [gone, kept] = [true, false].map((isGone) =>
    Object.entries(edit).filter(([, text]) => (text === null) === isGone),
  )
  for (const [path] of gone) rmSync(join(dir, path))
  write(dir, Object.fromEntries(kept))
  return (await cli(dir, ['diff', 'HEAD', ...args, '--reporter=markdown'])).stdout
}

export const filesOf = (amount, make) => Object.fromEntries(Array.from({ length: amount }, (_, index) => make(index)))
