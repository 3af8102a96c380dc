import type { SyntaxNode } from '@lezer/common'
import { parser } from '@lezer/javascript'
import { ancestorsOf, dedented, type InlineValue, nodesOf, textAt, unescaped } from '../inline-values.js'

// Vitest and Bun have the same calls, and Playwright has one like them.

// toMatchInlineSnapshot, toThrowErrorMatchingInlineSnapshot, and a project's own, such as toMatchHtmlInlineSnapshot
const MATCHER = /^(?:to\w*InlineSnapshot|toMatchAriaSnapshot)$/
const STRINGS = ['String', 'TemplateString']
const FUNCTIONS = ['ArrowFunction', 'FunctionExpression']

export function inlineValuesOf(source: string): InlineValue[] {
  const tree = parser.configure({ dialect: 'ts jsx' }).parse(source)
  return nodesOf(tree, ['PropertyName']).flatMap((name): InlineValue[] => {
    const call = MATCHER.test(textAt(source, name)) ? name.parent?.parent : undefined
    const literal = call?.name === 'CallExpression' ? argumentsOf(call).at(-1) : undefined
    if (!call || !literal || !STRINGS.includes(literal.name)) return []
    const { from, to } = literal
    const scope = ancestorsOf(call).flatMap((outer) => titleOf(outer, source) ?? [])
    const value = dedented(unescaped(source.slice(from + 1, to - 1)))
    return [{ scope: scope.reverse(), subject: source.slice(call.from, name.from), call: call.from, from, to, value }]
  })
}

const argumentsOf = (call: SyntaxNode): SyntaxNode[] => call.getChild('ArgList')?.getChildren('Expression') ?? []

/** Of a call such as `test('adds', () => {})`. */
function titleOf(node: SyntaxNode, source: string): string | undefined {
  const [title, ...others] = node.name === 'CallExpression' ? argumentsOf(node) : []
  const isTest = title && STRINGS.includes(title.name) && others.some(({ name }) => FUNCTIONS.includes(name))
  return isTest ? source.slice(title.from + 1, title.to - 1) : undefined
}
