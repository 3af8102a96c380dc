import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { stripAnsi } from '../../../src/text/ansi.js'
import { commitAll, exec, folder, git, report } from '../../support/project.js'
import { crate } from '../../support/tools.js'

const FILES = {
  'runt.toml': `ver = "0.4.1"
[[tests]]
name = "beside"
paths = ["./t/*.sh", "deep/**/[a-c]?.sh", "odd/(x){y}*.sh"]
cmd = """
echo '{}'
sh '{}'
"""
[[tests]]
name = "apart"
paths = ["t/pass.sh", "t/a.b.sh", "t/skip.sh"]
cmd = "sh {}"
expect_dir = "want"
[[tests]]
name = "slow"
paths = ["slow/*"]
cmd = "exec sh {}"
timeout = 1
`,
  't/pass.sh': 'echo a',
  't/pass.expect': 't/pass.sh\na\n',
  't/.hidden.sh': 'printf x',
  't/a.b.sh': 'printf out; printf err >&2; exit 3',
  't/crlf.sh': 'echo a',
  't/crlf.expect': 't/crlf.sh\r\na\r\n',
  't/skip.sh': 'exit 1',
  't/skip.skip': '',
  'deep/a1.sh': '',
  'deep/x/y/b2.sh': '',
  'deep/x/z9.sh': '',
  'odd/(x){y}1.sh': '',
  'want/pass.expect': 'b\n',
  'want/a.b.skip': '',
  'slow/hangs.sh': 'exec sleep 20',
  'slow/killed.sh': 'kill -9 $$',
}
const MARKS = { '✓': 'passed', '✗': 'failed', '?': 'failed', '-': 'skipped' }

async function verdicts(dir, ...flags) {
  const { stdout } = await exec(join(crate('runt', '0.4.1'), 'runt'), ['-v', ...flags], { cwd: dir })
  const lines = stripAnsi(stdout).split(/[\r\n]/)
  return lines
    .flatMap(
      (line) =>
        /([✓✗?-]) (\w+:\S+)/
          .exec(line)
          ?.slice(1)
          .reduce((mark, name) => `${MARKS[mark]} ${name}`) ?? [],
    )
    .sort()
}

const ours = async (dir, ...flags) =>
  (await report(dir, ['run', ...flags])).tests.map(({ status, suite, name }) => `${status} ${suite}:${name}`).sort()

test('the verdicts and the saved files are those of the real runt', async () => {
  const [real, own] = [commitAll(folder(FILES)), commitAll(folder(FILES))]
  const expected = await verdicts(real)
  expect(expected).toHaveLength(13)
  expect(await ours(own)).toEqual(expected)

  await verdicts(real, '--save')
  await ours(own, '--save')
  // runt takes even a crash as the expected output.
  rmSync(join(real, 'slow/killed.expect'))
  const changed = (dir) => git(dir, 'add', '--all') + git(dir, 'diff', '--cached')
  expect(changed(own)).toContain('+out---CODE---')
  expect(changed(own)).toBe(changed(real))
})
