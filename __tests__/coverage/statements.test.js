import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { sourceLines } from '../../src/coverage/statements.js'
import { languageOf } from '../../src/text/languages.js'
import { changedRepository, gateOn, lcov } from '../support/coverage.js'

/** A line's first character is `+` if it ran, `-` if it did not, or a space if no tool counts it. OLD becomes NEW. */
function gateOnListing(path, listing, more = '') {
  const rows = listing.split('\n').slice(1)
  const text = `${rows.map((row) => row.slice(1)).join('\n')}\n`
  const counts = rows.flatMap((row, index) => (/^[+-]/.test(row) ? [[index + 1, Number(row[0] === '+')]] : []))
  const dir = changedRepository({ [path]: text }, { [path]: text.replaceAll('OLD', 'NEW') })
  return gateOn(dir, { cov: lcov(path, Object.fromEntries(counts)).replace('\n', `\n${more}`) })
}

describe('a changed line of a statement that never ran did not run', () => {
  test.each([
    ['an argument', 'a.py', '\n-pay(\n     "a)",  # (b\n     OLD,\n )', '3'],
    ['after a backslash', 'a.py', '\n-total = 1 + \\\n     OLD', '2'],
    ['in a long string', 'a.py', '\n-run("""\n # select\n OLD\n """)', '3'],
    ['in a chain of calls', 'a.js', '\n-items.map((item) => item.a)\n   // Why.\n   .filter(OLD)', '3'],
    ['after an operator', 'a.js', '\n-const ok = a &&\n   OLD', '2'],
    ['in an object', 'a.js', '\n-return {\n   a: {\n     b: OLD,\n     c: OLD,\n   },\n }', '3-4'],
    ['after a regular expression', 'a.js', '\n-check(/[)]/,\n   OLD)', '2'],
    ['after a template in a template', 'a.js', '\n-say(`${a ? `)` : b}`,\n   OLD)', '2'],
    ['above the line that counts', 'a.js', '\n const OLD =\n-  load()', '1'],
    ['in JSX', 'a.jsx', '\n-return (\n   <p>\n     {a && (\n       <b>OLD</b>\n     )}\n   </p>\n )', '4'],
    ['in an array', 'A.java', '\n-return new int[] {\n   OLD\n };', '2'],
    ['in a heredoc', 'a.rb', '\n-run(<<~SQL)\n   OLD\n SQL', '2'],
    ['where only the arguments count', 'a.php', "\n $this->pay(\n-  $a,\n   'OLD'\n );", '3'],
  ])('%s', async (_, path, listing, lines) => {
    expect(await gateOnListing(path, listing)).toMatchObject({ code: 1, gaps: [`${path}:${lines}`] })
  })

  test('in an arrow function that was defined, and never called', async () => {
    const listing = '\n+const total = (cart) => sum(\n   OLD,\n )'
    expect((await gateOnListing('a.js', listing, 'FN:1,total\nFNDA:0,total\n')).gaps).toEqual(['a.js:2'])
    // Where the report has no functions, it is not known.
    expect((await gateOnListing('a.js', listing)).share).toBe('0 of 0')
  })

  test('a new statement counts once, as in its tool', async () => {
    const listing = `\n${'+OLD()\n'.repeat(4)}-fail(OLD,\n   OLD,\n   OLD)`
    expect(await gateOnListing('a.py', listing)).toMatchObject({ code: 0, share: '4 of 5' })
  })
})

describe('a changed statement that ran counts as one line that ran', () => {
  test.each([
    ['however long it is', 'a.py', '\n+table = [\n     OLD,\n     OLD,\n ]'],
    ['after a callback that did not', 'a.js', '\n+load()\n-  .catch((error) => log(error))\n   .finally(OLD)'],
    ['beside a handler that did not', 'a.jsx', '\n+return (\n-  <a onClick={() => go()}>\n     OLD\n   </a>\n )'],
  ])('%s', async (_, path, listing) => {
    expect(await gateOnListing(path, listing)).toMatchObject({ code: 0, share: '1 of 1' })
  })
})

describe('nothing is counted for', () => {
  test.each([
    ['a comment in a statement', 'a.py', '\n-pay(\n     # OLD\n     1,\n )'],
    ['the next statement', 'a.py', '\n-pay()\n OLD()  # pragma: no cover'],
    ['a type after a function', 'a.ts', '\n function a(): B[] {\n-  return []\n }\n type OLD = 1'],
    ['a literal whose only count is a callback', 'a.js', '\n export default {\n   name: OLD,\n-  run: () => go(),\n }'],
  ])('%s', async (_, path, listing) => {
    expect(await gateOnListing(path, listing)).toMatchObject({ code: 0, share: '0 of 0' })
  })
})

test('in any text, each line of code keeps its number', () => {
  const pieces = [...'()[]{},;"\'`/*#\\\n\n\n $a=', '=>', '"""', '//', '/*', '*/', '<<A', 'A', '${']
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 80, size: 'max' }).map((own) => own.join(''))
  fc.assert(
    fc.property(
      texts,
      fc.constantFrom('a.js', 'a.py', 'a.rb', 'a.php', 'a.go', 'a.rs', 'a.cs', 'a.zig'),
      (text, path) => {
        const rows = text.split('\n')
        for (const [line, { code }] of sourceLines(text, languageOf(path))) {
          expect(line).toBeLessThanOrEqual(rows.length)
          // What is left of a line, apart from its strings, is in that line.
          for (const bracket of code.match(/[()[\]{}]/g) ?? []) expect(rows[line - 1]).toContain(bracket)
        }
      },
    ),
  )
})
