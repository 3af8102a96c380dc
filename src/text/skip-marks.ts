import type { Language } from './languages.js'
import { bareCode, definitionsIn, IN_STRING } from './outline.js'

// Finds what may keep a test from counting, in any language and without a parser. Only the run knows whether it does.

/** A test or a group of tests, or all of a file. Lines count from 0, and include its decorators. */
export interface TestBlock {
  /** Of the groups around it, and then its own. One that is not spelled out is left out. */
  names: string[]
  isGroup?: boolean
  start: number
  /** The line that declares it. */
  head: number
  end: number
}

export interface SkipMark {
  line: number
  /** Such as `skip`, or `skipif(windows`. */
  word: string
  /** It has no condition, and stands on the declaration. */
  isFirm: boolean
  block: TestBlock
}

const either = (forms: RegExp[]): RegExp => new RegExp(forms.map(({ source }) => source).join('|'), 'g')

const MARK = either([
  // test.skip, it.concurrent.todo, t.Skipf, pytest.mark.xfail, self.skipTest and it.only, but not items.skip(1)
  /\b(?:it|test|describe|suite|context|ctx|this|self|t|pytest|unittest|Assert)(?:\.\w+)*\.(?:[sS]kip\w*|todo\w*|xfail|fails|failing|fixme|runIf|only|importorskip|expectedFailure|Ignore)\b/,
  // b.Skip( and s.T().Skip(
  /(?:\b[a-z]|\bT\(\))\.Skip(?:f|Now)?\b/,
  // { skip: true } and [Fact(Skip = "…")]
  /\b(?:skip|todo):|\bSkip(?= *=)/,
  // @skipIf, @mark.xfail, @Disabled, [Ignore] and #[cfg_attr(windows, ignore)]
  /@(?:mark\.|tag :)?(?:skip\w*|xfail|expectedFailure|Disabled\w*|Ignore)\b|\[Ignore\b|#\[(?:cfg_attr\(.*)?ignore\b/,
  // xit('…'), fit('…'), Ruby's `pending "…"` and assumeTrue(
  /(?<![\w.])(?:[xf](?:it|test|describe|context|specify)(?=[ (.])|(?:skip|pending)(?= *(?:$|["(]))|assume(?:True|False|That)\b|raise \S*SkipTest)/,
])
const HAS_CONDITION = /(?:if|unless|:|assume\w+)$|cfg_attr/i
/** These switch off the file's other tests. */
const FOCUS = /\.only$|^f/
const MAX_LINE = 2000

// it('…', describe.skip(, t.Run(, and Ruby's it "…"
const TITLED =
  /(?<![\w.])(?:[xf]?(?:it|test|describe|context|specify)|suite|scenario|\w+\.(?:Run|test))(?:\.\w+)*(?:\(| ")/
// The first string of the call that is a whole argument.
const TITLE = /[( ]\s*(["'`])((?:\\.|(?!\1)[^\\\n])*)\1(?=\s*[,)]| do\b)/
const TITLE_LINES = 3
// @slow, #[test] and [Fact]
const DECORATOR = /^(?:@|#\[|\[[A-Z])/
const CONTINUES = /^[)\]}{]/

/** The marks of a source file, and the tests and groups that it declares. */
export function skipMarksOf(text: string, language: Language): { marks: SkipMark[]; blocks: TestBlock[] } {
  const lines = text.split('\n')
  const code = bareCode(text, language)
    .split('\n')
    .map((line) => (line.startsWith(IN_STRING) ? '' : line.slice(0, MAX_LINE)))
  const file: TestBlock = { names: [], start: 0, head: 0, end: lines.length }
  const blocks = blocksIn(code, lines)
  const owners = new Array<TestBlock>(lines.length).fill(file)
  // An inner block comes later, and so has the last word.
  for (const block of blocks) owners.fill(block, block.start, block.end)

  const marks = code.flatMap((line, index) =>
    Array.from(line.matchAll(MARK), ({ 0: mark, index: at }): SkipMark => {
      const block = FOCUS.test(mark) ? file : (owners[index] as TestBlock)
      const hasCondition = HAS_CONDITION.test(mark)
      const condition = hasCondition ? line.slice(at + mark.length).split(/[,)}]/, 1)[0] : ''
      const word = (mark.replace(/^\w+(?:\.\w+)*\.(?=\w+$)/, '') + condition).replace(/\s/g, '')
      return { line: index, word, isFirm: !hasCondition && block !== file && index <= block.head, block }
    }),
  )
  return { marks, blocks }
}

/** A block ends at the next line that is indented no further than its head. */
function blocksIn(code: string[], lines: string[]): TestBlock[] {
  const blocks: TestBlock[] = []
  const open: { block: TestBlock; indent: number }[] = []
  let decorators: { start: number; indent: number } | undefined
  for (const [index, line] of code.entries()) {
    const indent = line.search(/\S/)
    const statement = line.trimStart()
    if (indent < 0 || CONTINUES.test(statement)) continue
    for (let last = open.at(-1); last && last.indent >= indent; last = open.at(-1)) {
      last.block.end = index
      open.pop()
    }
    const own = namesOn(statement, lines.slice(index, index + TITLE_LINES))
    if (own) {
      const outer = open.at(-1)?.block
      if (outer) outer.isGroup = true
      const names = [...(outer?.names ?? []), ...own]
      const block = { names, start: decorators?.start ?? index, head: index, end: code.length }
      blocks.push(block)
      open.push({ block, indent })
    }
    if (!own && DECORATOR.test(statement)) decorators ??= { start: index, indent }
    else if (own || indent <= (decorators?.indent ?? 0)) decorators = undefined
  }
  return blocks
}

/** Undefined if the statement declares nothing, and empty if its title is computed. */
function namesOn(statement: string, lines: string[]): string[] | undefined {
  if (TITLED.test(statement)) {
    const title = /\.each\b/.test(statement) ? undefined : TITLE.exec(lines.join('\n').slice(0, MAX_LINE))?.[2]
    return title && !/[$#]\{/.test(title) ? [title.replace(/\\(.)/g, '$1')] : []
  }
  const name = definitionsIn(statement).at(-1)?.name
  return name ? [name] : undefined
}
