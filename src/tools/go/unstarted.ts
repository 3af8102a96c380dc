import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import { fullName } from '../../model/id.js'
import type { TestResult } from '../../model/types.js'
import { outputOf } from '../../process/output.js'
import { languageOf } from '../../text/languages.js'
import { bareCode } from '../../text/outline.js'
import type { Context } from '../context.js'

// go test announces no tests, but a package's sources say which it has. `go test -list` would run TestMain again.

/** -run=Adds, --skip Slow, -test.run Adds */
const FILTER = /(?:^|\s)--?(?:test\.)?(?:run|skip|list|fuzz)\b/
/** func TestAdds(t *testing.T) {, but not TestMain(m *testing.M) or Testify(t *testing.T) */
const TEST_FUNCTION = /^func (Test(?!\p{Ll})[\p{L}\p{N}_]*)\((?:\w+ )?\*(?:\w+\.)?T\)/gmu
const LISTING = '{{.ImportPath}}\t{{.Dir}}\t{{join .TestGoFiles "\\t"}}\t{{join .XTestGoFiles "\\t"}}'
/** The flags that decide which files a package has. */
const BUILD_FLAG = /^--?(?:tags=|mod=|modfile=|overlay=|race$|msan$|asan$)/

/** The tests of the failed packages that never started. */
export function unstartedTests(tests: TestResult[], flags: string, { cwd, env }: Context): string[] {
  const failed = new Set(tests.flatMap(({ status, suite }) => (status === 'failed' && suite) || []))
  if (failed.size === 0 || FILTER.test(flags)) return []
  const started = new Set(tests.map(({ name, suite }) => fullName({ name: name.split('/')[0] as string, suite })))
  const words = flags.replace(/(-tags) /g, '$1=').split(' ')
  const args = ['list', '-e', '-f', LISTING, ...words.filter((word) => BUILD_FLAG.test(word)), ...failed]
  const listing = outputOf('go', args, { cwd, env }) ?? ''
  return listing.split('\n').flatMap((line) => {
    const [suite, folder = '', ...files] = line.split('\t')
    const code = files.filter(Boolean).map((file) => bareCode(textIn(join(folder, file)), languageOf(file)))
    const declared = [...code.join('\n').matchAll(TEST_FUNCTION)].map(([, name]) => name as string)
    return declared.filter((name) => !started.has(fullName({ name, suite })))
  })
}
