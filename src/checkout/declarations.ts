import { resolve } from 'node:path'
import { definitionsIn } from '../text/outline.js'
import { textIn } from './paths.js'

// Reads which tests a source file declares, in any language, without running it.

const STRING = String.raw`(?<mark>["'\x60])(?<name>(?:\\.|(?!\k<mark>)[^\\\n]){1,500})\k<mark>`
/** it('adds', …), test.skip("adds"), it "adds" do, t.Run("adds", …), TEST_CASE("adds"), @test "adds" { */
const TEST_CALL = String.raw`(?<![\w.])(?:it|test|testWidgets|specify|scenario|subtest|TEST_CASE|\w+\.(?:Run|test))(?:\.\w+)*[ (]\s*`
/** Kotlin's fun `adds up`() */
const TITLE = new RegExp(`(?:${TEST_CALL}|\\bfun )${STRING}`, 'g')
/** it(name, …), it(`adds ${n}`), it('adds ' + n), test.each(, it "adds #{n}" */
const COMPUTED_TITLE = new RegExp(
  String.raw`${TEST_CALL}(?:[a-z][\w.]*[,(]|${STRING} *\+|["\x60][^\n]{0,200}[$#]\{)|\b(?:it|test|describe)\.each\b`,
)
/** A row of one of Go's tables of cases: {name: "adds", …} */
const GO_ROW = new RegExp(String.raw`\bname: +${STRING}`, 'g')
/** def test_adds(, func TestAdds(, public void Adds( */
const FUNCTION_KEYWORDS = ['def', 'func', 'fun', 'function', 'void', 'Task']
/** TEST(Cart, Adds) */
const TEST_MACRO = /\bTEST(?:_[FP])?\(\w+, *(?<name>\w+)/g
/** #[tokio::test] #[ignore] async fn adds( */
const RUST_TEST = /#\[[\w:]*(?:test|bench)\b.*?\]\s*(?:#\[.*\]\s*){0,20}(?:pub |async )*fn (?<name>\w+)/g
const ANY_STRING = new RegExp(STRING, 'g')
/** ok 1 - adds */
const TAP_POINT = /^(?:not )?ok \d* ?- /
/** Only those that start a line. In a script or in JSX, a `/*` further on may be a glob, and would hide the tests below. */
const COMMENTS = /^[ \t]*(?:\/\*[\s\S]*?\*\/|(?:\/\/|#(?![[!])|--).*)/gm
/** What lets a tool choose among a file's tests: //go:build, #[cfg(unix)], #if, @Tag("slow"), it.only(, :focus */
const CONDITION =
  /\/\/go:build|#\[cfg\((?!test\))|^#if|@Tag\b|[@[](?:Test)?Category|\[Trait|\.mark\.(?!parametrize|skip|xfail)|\.only\b|:focus|\bf(?:it|describe)\b/m

/** it.skip(, t.Skipf(, @Disabled, #[ignore], xit(, pending, assumeTrue(, DISABLED_Adds */
const SKIP_MARK = /skip|disabled|ignore|pending|assume|\.todo\b|\bx(?:it|test|describe|context|specify)\b/i

export const isLikelyTestFile = (path: string): boolean => /test|spec|\.(?:t|sh|bats)$/i.test(path)

/** Each name stands as often as it is declared. */
export interface Declarations {
  titles: string[]
  functions: string[]
  /** In a file with no titles, such as a shell script, any string may name a test. */
  strings: string[]
  /** The file itself may keep some of its tests from running. */
  hasConditions: boolean
}

/** How many of its lines may skip a test. */
export function skipMarksIn(root: string, file: string): number {
  const lines = textIn(resolve(root, file)).replace(COMMENTS, '').split('\n')
  return lines.filter((line) => SKIP_MARK.test(line) && !/^\s*(?:import|using|use|from) /.test(line)).length
}

export const hasComputedTitles = (root: string, file: string): boolean =>
  COMPUTED_TITLE.test(textIn(resolve(root, file)).replace(COMMENTS, ''))

export function declarationsIn(root: string, file: string): Declarations {
  const text = textIn(resolve(root, file))
  const code = text.replace(COMMENTS, '')
  const namesBy = (pattern: RegExp): string[] =>
    [...code.matchAll(pattern)].map(({ groups }) => (groups?.name ?? '').replace(/\\(["'`\\])/g, '$1'))
  const titles = [...namesBy(TITLE), ...(file.endsWith('_test.go') ? namesBy(GO_ROW) : [])]
  // Beside titled tests, and in the code under test, a function called `add` is not the test of that name.
  const mayAllBeTests = titles.length === 0 && isLikelyTestFile(file)
  const isTest = (name: string): boolean => mayAllBeTests || /^(?:test|Benchmark|Example|Fuzz)/i.test(name)
  const defined = definitionsIn(code).flatMap(({ keyword, name }) => (FUNCTION_KEYWORDS.includes(keyword) ? name : []))
  return {
    titles,
    functions: file.endsWith('.rs') ? namesBy(RUST_TEST) : [...defined, ...namesBy(TEST_MACRO)].filter(isTest),
    strings: mayAllBeTests ? namesBy(ANY_STRING).map((string) => string.replace(TAP_POINT, '')) : [],
    hasConditions: CONDITION.test(text),
  }
}
