import type { Snapshot } from '../../model/snapshots.js'
import type { Changes } from '../../model/types.js'
import type { Change } from '../../review/types.js'
import { escapeHtml, link, urlOf } from './escape.js'
import type { Layout } from './layout.js'

// No image comes from a third party. A committed one is in the repository, and a failed test's only in report.html.

/** Of a file that git holds as a pointer, as Git LFS does, only the name says that it is an image. */
const IMAGE_NAME = /\.(?:png|jpe?g|webp|gif|svg)$/i
/** In pixels. Two fit side by side in a comment. */
const MAX_SIDE = 380

/** From the address of a commit's files: the part that says how to show them, and what serves their bytes instead. */
const RAW_FORMS: [shown: string, raw: string, query: string][] = [
  ['/-/blob/', '/-/raw/', ''],
  ['/src/commit/', '/media/commit/', ''],
  // raw.githubusercontent.com would not know who is signed in.
  ['/blob/', '/blob/', '?raw=true'],
]

/** The HTML that shows a change's image, or leads to it. Empty if it has none. */
export function imageBlock({ id, snapshots: [first] }: Change, options: Layout): string {
  if (!first) return ''
  const pair =
    first.test.status === 'passed' && options.committed && pairOf(first, options.committed, options.sourceUrl)
  if (pair || !first.diff.image) return pair || ''
  const { reportUrl, runUrl } = options
  if (!reportUrl && runUrl)
    return `<p>To see it, open <code>report.html#change=${id}</code> from ${link('this run', runUrl)}.</p>`
  return `<p>${link('See it in report.html', `${reportUrl ?? 'report.html'}#change=${id}`)}</p>`
}

function pairOf({ diff }: Snapshot, { base, files }: Changes, sourceUrl = ''): string | undefined {
  const file = diff.image || IMAGE_NAME.test(diff.path ?? '') ? files.find(({ path }) => path === diff.path) : undefined
  const form = RAW_FORMS.find(([shown]) => sourceUrl.includes(shown))
  if (!file || !base || !form || (file.status === 'renamed' && !file.patch)) return undefined
  const [shown, raw, query] = form
  const cut = sourceUrl.lastIndexOf(shown)
  const [width, height] = diff.image?.size ?? [MAX_SIDE, 0]
  const size = height > width ? `height="${Math.min(height, MAX_SIDE)}"` : `width="${Math.min(width, MAX_SIDE)}"`
  const side = (title: string, commit: string, path: string): [string, string] => {
    const url = `${urlOf({ file: path }, sourceUrl.slice(0, cut) + raw + commit)}${query}`
    return [`<th>${title}</th>`, `<td>${link(`<img src="${escapeHtml(url)}" ${size} alt="${title}">`, url)}</td>`]
  }
  const sides = [
    ...(file.status === 'added' ? [] : [side('Old', base, file.from ?? file.path)]),
    ...(file.status === 'removed' ? [] : [side('New', sourceUrl.slice(cut + shown.length), file.path)]),
  ]
  const row = (index: number): string => `<tr>${sides.map((cells) => cells[index]).join('')}</tr>`
  return `<table>${row(0)}${row(1)}</table>`
}
