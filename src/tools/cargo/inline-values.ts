import { parser } from '@lezer/rust'
import { ancestorsOf, dedented, type InlineValue, nodesOf, textAt, unescaped } from '../inline-values.js'

/** What stands before the literal: `, @` for insta, `expect![[` for expect-test and `str![[` for snapbox. */
const INSTA = /[,(]\s*(?:\/\/.*\s*)*@\s*$/
const EXPECT = /\b(?:expect|str)!\s*\[\s*\[?\s*$/
const LOOK_BACK = 300
// "a" or r#"a"#
const QUOTES = /^r?#*"|"#*$/g
const ITEMS = ['FunctionItem', 'ModItem']

export function inlineValuesOf(source: string): InlineValue[] {
  return nodesOf(parser.parse(source), ['String', 'RawString']).flatMap((literal): InlineValue[] => {
    const { from, to } = literal
    const before = source.slice(Math.max(0, from - LOOK_BACK), from)
    const isInsta = before.trimEnd().endsWith('@') && INSTA.test(before)
    if (!isInsta && !EXPECT.test(before)) return []
    const text = textAt(source, literal).replace(QUOTES, '')
    const outer = ancestorsOf(literal)
    // expect-test's macro is one argument of a helper, and the others give the output.
    const call = isInsta ? outer[0] : (outer.find(({ name }) => name === 'ArgList') ?? outer[0])
    const names = outer.flatMap((node) => (ITEMS.includes(node.name) ? (node.getChild('BoundIdentifier') ?? []) : []))
    return [
      {
        scope: names.map((name) => textAt(source, name)).reverse(),
        subject: source.slice(call?.from ?? from, from),
        call: call?.from ?? from,
        from,
        to,
        value: dedented(literal.name === 'String' ? unescaped(text) : text),
      },
    ]
  })
}
