import type { SyntaxNode } from '@lezer/common'
import { parser } from '@lezer/python'
import { ancestorsOf, type InlineValue, nodesOf, textAt } from '../inline-values.js'

const CALLEES = ['snapshot', 'inline_snapshot.snapshot']
const DEFINITIONS = ['FunctionDefinition', 'ClassDefinition']
// 'a', r"a" or """a"""
const STRING = /^(\w*)('{3}|"{3}|['"])([\s\S]*)\2$/

/** Those of inline-snapshot. syrupy's fixture has the same name, and so the import decides. */
export function inlineValuesOf(source: string): InlineValue[] {
  if (!source.includes('inline_snapshot')) return []
  const isSnapshot = (node: SyntaxNode): boolean =>
    node.name === 'CallExpression' && CALLEES.includes(textAt(source, node.firstChild))
  return nodesOf(parser.parse(source), ['CallExpression']).flatMap((call): InlineValue[] => {
    const list = isSnapshot(call) ? call.getChild('ArgList') : null
    const [first, last] = [list?.firstChild?.nextSibling, list?.lastChild?.prevSibling]
    const outer = list ? ancestorsOf(call) : []
    // A snapshot within a snapshot is a part of that one's value.
    if (!list || !first || !last || first.from > last.from || outer.some(isSnapshot)) return []
    const names = outer.flatMap((node) => definitionAt(node, call)?.getChild('VariableName') ?? [])
    const statement = outer.find(({ name }) => name.endsWith('Statement')) ?? call
    return [
      {
        scope: names.map((name) => textAt(source, name)).reverse(),
        subject: source.slice(statement.from, call.from),
        call: call.from,
        from: first.from,
        to: last.to,
        value: unformatted(list, source).slice(1, -1),
      },
    ]
  })
}

/** A snapshot among a decorator's arguments belongs to what it decorates. */
function definitionAt(node: SyntaxNode, call: SyntaxNode): SyntaxNode | undefined {
  const decorated = node.name === 'DecoratedStatement' ? node.lastChild : null
  if (decorated && call.from < decorated.from) return decorated
  return DEFINITIONS.includes(node.name) ? node : undefined
}

/** The same text for a value, however a formatter has laid it out. */
function unformatted(node: SyntaxNode, source: string): string {
  const text = textAt(source, node)
  if (node.name === 'Comment') return ''
  if (node.name === 'String') return text.replace(STRING, '$1"$3"')
  if (!node.firstChild || node.name === 'FormatString') return text
  const parts: string[] = []
  for (let child: SyntaxNode | null = node.firstChild; child; child = child.nextSibling)
    parts.push(unformatted(child, source))
  return parts.join('').replace(/,([)\]}])$/, '$1')
}
