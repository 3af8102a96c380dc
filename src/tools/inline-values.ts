import type { SyntaxNode, Tree } from '@lezer/common'

/** A snapshot that stands in a source file. */
export interface InlineValue {
  /** The names of its test and of what is around that, the outermost first. */
  scope: string[]
  /** The code that gives the output, which tells it from the test's other snapshots. */
  subject: string
  /** Where its call starts, and where its literal starts and ends. */
  call: number
  from: number
  to: number
  /** What is compared, so without quotes and indentation. */
  value: string
}

/** How a tool's inline snapshots are found. A parser is large, and only loaded for a file that may have one. */
export interface InlineSyntax {
  paths: RegExp
  load(): Promise<{ inlineValuesOf(source: string): InlineValue[] }>
}

/** The nodes of these types, in the order of the text. */
export function nodesOf(tree: Tree, types: string[]): SyntaxNode[] {
  const nodes: SyntaxNode[] = []
  tree.iterate({
    enter(cursor) {
      if (types.includes(cursor.name)) nodes.push(cursor.node)
    },
  })
  return nodes
}

/** The innermost first. */
export function ancestorsOf(node: SyntaxNode): SyntaxNode[] {
  const all: SyntaxNode[] = []
  for (let parent = node.parent; parent; parent = parent.parent) all.push(parent)
  return all
}

export const textAt = (source: string, node: SyntaxNode | null | undefined): string =>
  node ? source.slice(node.from, node.to) : ''

/** With the escapes undone that only its kind of quotes needs. */
export const unescaped = (text: string): string => text.replace(/\\([\\'"`$])/g, '$1')

/** Without the blank lines around it, and the indentation that all of its lines share. */
export function dedented(text: string): string {
  const lines = text
    .replace(/^[ \t]*\r?\n/, '')
    .trimEnd()
    .split('\n')
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity)
  return lines.map((line) => line.slice(indent)).join('\n')
}
