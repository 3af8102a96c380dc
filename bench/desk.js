import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathWith, pytest } from '../__tests__/support/tools.js'
import { goldgate, inScratch, measure, printTimes, ratio, target } from './measure.js'

const FILES = 30_000
const TEST_FILES = 50

// Five tests of 35 ms in each file, which with pytest's own work makes about ten seconds.
const testFile = (index) => `import time
import pytest

@pytest.mark.parametrize('case', range(5))
def test_page(case, snapshot):
    time.sleep(0.035)
    word = open('words/${index}.txt').read() if case == 0 else 'same'
    assert [f'row {row} of ${index}' for row in range(20)] + [word] == snapshot
`

function checkout(dir, env) {
  const write = (path, text) => {
    mkdirSync(dirname(join(dir, path)), { recursive: true })
    writeFileSync(join(dir, path), text)
  }
  for (let index = 0; index < FILES; index++)
    write(
      `src/area${index % 60}/part${index % 2400}/module${index}.py`,
      `value = ${index}\n`.repeat(20 + (index % 300)),
    )
  for (let index = 0; index < TEST_FILES; index++) {
    write(`tests/test_${index}.py`, testFile(index))
    write(`words/${index}.txt`, 'old')
  }
  write('pytest.ini', '[pytest]\ntestpaths = tests\n')
  write('.gitignore', '__pycache__\n.pytest_cache\n')
  const identity = '-c user.name=bench -c user.email=bench@example.invalid -c gc.auto=0'
  const record = `pytest -q --snapshot-update && git init -q && git add -A && git ${identity} commit -qm start && git gc -q`
  execFileSync('sh', ['-c', record], { cwd: dir, env: { ...process.env, ...env } })
  return write
}

export const desk = () =>
  inScratch((scratch) => {
    const cwd = join(scratch, 'checkout')
    // Whatever the benchmark runs under, it is at a desk unless it says otherwise.
    const env = { PATH: pathWith(pytest('syrupy')), XDG_CACHE_HOME: join(scratch, 'cache'), ACT: 'true' }
    const write = checkout(cwd, env)
    const [own, ours] = [['pytest'], goldgate('run')].map((words) => ({ words, cwd, env }))
    const green = measure({ pytest: own, 'goldgate run': ours }, 5)

    let edits = 0
    const red = { code: 1, before: () => write('words/7.txt', `new ${edits++}`) }
    const first = measure({ 'goldgate run, making the copy': { ...ours, ...red } }, 1)
    const job = { ...env, ACT: undefined, GITLAB_CI: 'true', GITHUB_WORKSPACE: cwd }
    const repeated = measure(
      {
        'pytest, red': { ...own, ...red },
        'goldgate run, red': { ...ours, ...red },
        'goldgate run, red, in a CI job': { ...ours, ...red, env: job },
      },
      5,
    )
    printTimes('A checkout of 30,000 files, and a pytest suite of ten seconds', { ...green, ...first, ...repeated })
    const against = (name) => ratio(repeated[name], repeated['pytest, red'])
    target('a green run against pytest', ratio(green['goldgate run'], green.pytest), 1.1)
    target('a repeated run with one changed snapshot', against('goldgate run, red'), 1.4)
    target('the same in a CI job', against('goldgate run, red, in a CI job'), 1.4)
  })
