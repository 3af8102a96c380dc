import { expect, test } from 'vitest'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { git, repository, write } from '../support/project.js'
import { cli, report } from '../support/resident.js'
import { filesOf, reviewOfEdit } from '../support/review.js'

// Whole reports, kept in expected/ to be read as a reviewer would.

const compiler = ({ type, multiply, cost, check }) => `read op a b < "$1"
${check}
type="${type}"
[ "$op" = cast ] && [ "$type" != i32 ] && type=u$type
[ "$op" = ffi ] && echo 'extern puts(i32);' && exit
case $op in mul) value=$((a ${multiply} b)) ;; *) value=$((a + b)) ;; esac
printf '@main {\\n  v0: %s = const %s;\\n  print v0;\\n}\\n%s\\n' $type $a $value
echo "total_dyn_inst: $((40 + a * ${cost}))" >&2
`

test('a compiler that renames a type, gets faster, multiplies wrongly and crashes', async () => {
  const operations = { 3: 'mul', 12: 'mul', 8: 'cast', 20: 'ffi', 5: 'div', 15: 'div', 25: 'div' }
  const dir = repository({
    'turnt.toml': 'command = "sh src/cc.sh {filename}"\noutput.out = "-"\noutput.prof = "2"\n',
    'src/cc.sh': compiler({ type: 'i32', multiply: '*', cost: 9, check: '' }),
    ...filesOf(40, (index) => [
      `${operations[index] ?? 'add'}-${index}.t`,
      `${operations[index] ?? 'add'} ${index + 4} 7\n`,
    ]),
  })
  await cli(dir, ['run', '*.t', '--save'])
  git(dir, 'add', '--all')
  git(dir, 'commit', '--quiet', '--message=snapshots')
  const check = `[ "$op" = div ] && echo "error: no rule for $op" >&2 && exit 3`
  write(dir, { 'src/cc.sh': compiler({ type: 'int', multiply: '+', cost: 8, check }) })
  const markdown = renderMarkdown(await report(dir, ['run', '*.t']), { compact: true })
  await expect(markdown).toMatchFileSnapshot('expected/compiler.md')
})

test("a template compiler's accepted Jest snapshots", async () => {
  const render = (tag, parameters, preamble) =>
    `"function render(${parameters}) {\n${preamble}  return h('${tag}', ctx.props)\n}"`
  const tags = 'a article aside button div footer form header input label li main nav p section span table ul'.split(
    ' ',
  )
  const file = (entries) => ({
    '__snapshots__/emit.test.js.snap': `// Jest Snapshot v1\n\n${entries.map(([name, code]) => `exports[\`emits ${name} 1\`] = \`\n${code}\n\`;\n`).join('\n')}`,
  })
  const source = (head) => ({ 'src/emit.js': `export function head() {\n  return "${head}"\n}\n` })
  const before = [...tags, 'marquee'].map((tag) => [tag, render(tag, '', '  const ctx = this\n')])
  const after = [...tags, 'dialog'].map((tag) => [
    tag,
    render(tag, 'props, cache', tag === 'form' ? '  const ctx = this\n' : ''),
  ])
  const markdown = await reviewOfEdit(
    { ...file(before), ...source('function render() {') },
    { ...file(after), ...source('function render(props, cache) {') },
  )
  await expect(markdown).toMatchFileSnapshot('expected/entries.md')
})

test('a language server that sorts its keys, and flips one value on the way', async () => {
  const action = (index, isNew) => {
    const keys = {
      uri: `file:///m${index}`,
      kind: index % 5,
      range: `${index}:0-${index}:9`,
      preferred: index % 2 === 0 && !(isNew && index === 22),
    }
    const sorted = isNew ? Object.fromEntries(Object.entries(keys).sort()) : keys
    return [`actions/a${index}.snap`, `${JSON.stringify(sorted, undefined, 2)}\n`]
  }
  const hover = (index, isNew) => [
    `hovers/h${index}.snap`,
    `fn f${index}()\n${isNew ? '\n' : ''}---\nid: ${(isNew ? 0xe1a9f03 : 0xa07c4d1) * (index + 1)}\n`.replace(
      /\d{6,}/,
      (id) => `0x${Number(id).toString(16)}`,
    ),
  ]
  const filesAt = (isNew) => ({
    ...filesOf(30, (index) => action(index, isNew)),
    ...filesOf(12, (index) => hover(index, isNew)),
  })
  const markdown = await reviewOfEdit(
    { ...filesAt(false), 'rename.snap': 'no edits\n' },
    { ...filesAt(true), 'rename.snap': null, 'rename-nothing.snap': 'no edits\n' },
  )
  await expect(markdown).toMatchFileSnapshot('expected/reorder.md')
})
