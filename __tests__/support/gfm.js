// Renders Markdown with cmark-gfm, the parser that GitHub uses, and gives the result as a tree.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { parseFragment } from 'parse5'
import { pypi } from './tools.js'

const RENDER = `
import json, sys, cmarkgfm
from cmarkgfm.cmark import Options
json.dump([cmarkgfm.github_flavored_markdown_to_html(text, Options.CMARK_OPT_UNSAFE) for text in json.load(sys.stdin)], sys.stdout)`

export function gfmHtml(documents) {
  const python = join(pypi('cmarkgfm', '2025.10.22', 'python'), 'python')
  return JSON.parse(
    execFileSync(python, ['-X', 'utf8', '-c', RENDER], { input: JSON.stringify(documents), maxBuffer: 2 ** 28 }),
  )
}

export const gfmTrees = (documents) => gfmHtml(documents).map((html) => parseFragment(html))

function* nodesOf(node) {
  yield node
  for (const child of node.childNodes ?? []) yield* nodesOf(child)
}

export const all = (tree, tag) => [...nodesOf(tree)].filter((node) => node.nodeName === tag)
export const textOf = (tree) =>
  all(tree, '#text')
    .map((node) => node.value)
    .join('')

/** The nesting of elements and comments, leaving out <code>, which only ever wraps text. */
export function shapeOf(node) {
  const children = (node.childNodes ?? []).map(shapeOf).join('')
  return node.nodeName === '#text' || node.nodeName === 'code' ? children : `${node.nodeName}(${children})`
}

/** The text in which GitHub would look for mentions and references. */
export function activeText(node) {
  if (node.nodeName === 'code' || node.nodeName === 'pre') return ' '
  return node.value ?? (node.childNodes ?? []).map(activeText).join('')
}
