// With real tools, exactly the tests whose changes were all taken pass afterwards.
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { boxLines, offered, testedRun } from '../support/offer.js'
import { cli, commitAll, exec, folder, git, gitInTurn, read, report, write } from '../support/project.js'
import { word } from '../support/read.js'
import { startAction } from '../support/resident.js'
import { npmModules, pathWith, pytest } from '../support/tools.js'

const CASES = 18
/** Each stands on its own line of every snapshot. */
const EDITS = [
  ['type: i32', 'type: int'],
  ['Total due', 'Amount due'],
  ['call print', 'call display'],
]
const TYPO = 'Amont due'
const SPACING = '\n-\n-\n-\n-\n-\n-\n-\n'

/** `snapshots` has two for each test, as the indices of its edits. The first snapshot of `odd` has the typo. */
function valuesOf(snapshots = [], odd = -1) {
  const text = (index) => {
    const lines = EDITS.map(([old, next], edit) => (snapshots[index]?.includes(edit) ? next : old))
    return [word(index), ...(index === 2 * odd ? lines.with(1, TYPO) : lines)].join(SPACING)
  }
  return {
    'values.json': JSON.stringify([...Array(CASES).keys()].map((index) => [text(2 * index), text(2 * index + 1)])),
  }
}

const JEST = `require('./values.json').forEach(([first, second], index) =>
  test('case' + index, () => { expect(first).toMatchSnapshot(); expect(second).toMatchSnapshot() }))`
const TOOLS = {
  Jest: () => ({
    files: { 'package.json': '{"scripts":{"test":"jest"}}', 'a.test.js': JEST },
    modules: npmModules('jest', '30.2.0'),
    update: 'node_modules/.bin/jest -u',
  }),
  syrupy: () => ({
    files: {
      'test_a.py': `import json, pytest
@pytest.mark.parametrize("pair", [pytest.param(pair, id=f"case{index}") for index, pair in enumerate(json.load(open("values.json")))])
def test_it(pair, snapshot):
    assert pair[0] == snapshot
    assert pair[1] == snapshot
`,
    },
    env: { PATH: pathWith(pytest('syrupy')), PYTHONDONTWRITEBYTECODE: '1' },
    update: 'pytest --snapshot-update',
  }),
}

async function project({ files, modules, update, env }) {
  const dir = folder({ ...files, ...valuesOf(), '.gitignore': 'node_modules\n.pytest_cache\n' })
  if (modules) symlinkSync(modules, join(dir, 'node_modules'))
  expect((await exec('sh', ['-c', update], { cwd: dir, env })).code).toBe(0)
  return commitAll(dir)
}

const scenario = fc.record({
  snapshots: fc.array(fc.subarray([0, 1, 2]), { minLength: 2 * CASES, maxLength: 2 * CASES }),
  odd: fc.nat(CASES - 1),
  subsets: fc.array(fc.array(fc.boolean(), { minLength: 12, maxLength: 12 }), { minLength: 3, maxLength: 3 }),
})

test.each(Object.keys(TOOLS))('%s passes exactly the tests whose changes were all taken', async (name) => {
  const tool = TOOLS[name]()
  const [dir, options] = [await project(tool), { env: tool.env }]
  const amounts = new Set()
  for (const { snapshots, odd, subsets } of fc.sample(scenario, 4)) {
    const out = folder()
    git(dir, 'checkout', '--', '.')
    write(dir, valuesOf(snapshots, odd))
    const { changes } = JSON.parse(
      (await cli(dir, ['run', '--reporter=changes', `--output-dir=${out}`], options)).stdout,
    )
    const idOf = (text) =>
      changes.find(({ example }) => example.split('\n').some((row) => row[0] === '+' && row.includes(text))).id
    // Worked out from the scenario, and not from goldgate's own list of each change's snapshots.
    const needs = (index) => {
      const edits = [2 * index, 2 * index + 1].flatMap((own) =>
        snapshots[own].filter((edit) => own !== 2 * odd || edit !== 1),
      )
      return [...edits.map((edit) => idOf(EDITS[edit][1])), ...(index === odd ? [idOf(TYPO)] : [])]
    }
    for (const [round, subset] of subsets.entries()) {
      const taken = changes.filter((_, index) => subset[index]).map(({ id }) => id)
      const left = changes.map(({ id }) => id).filter((id) => !taken.includes(id))
      const flags =
        round % 2 || taken.length === 0 ? left.map((id) => `--except=${id}`) : taken.map((id) => `--change=${id}`)
      git(dir, 'checkout', '--', '__snapshots__')
      expect((await cli(dir, ['accept', out, ...flags], options)).code).toBe(0)
      const { tests } = await report(dir, ['run', '--update=none'], options)
      const passing = tests
        .filter(({ status }) => status === 'passed')
        .map((own) => Number(/case(\d+)/.exec(own.name)[1]))
      const expected = [...Array(CASES).keys()].filter((index) => needs(index).every((id) => taken.includes(id)))
      expect(passing).toEqual(expected)
      amounts.add(expected.length)
    }
  }
  expect(amounts.size).toBeGreaterThan(3)
})

test("Jest's entries and inline snapshots that were accepted by their boxes need no approval", async () => {
  const inline =
    "test('inline', () => {\n  expect(require('./values.json')[0][0].split('\\n')[8]).toMatchInlineSnapshot()\n})\n"
  const tool = TOOLS.Jest()
  const dir = await project({ ...tool, files: { ...tool.files, 'b.test.js': inline } })
  const files = Object.fromEntries(
    git(dir, 'ls-files')
      .trim()
      .split('\n')
      .map((path) => [path, read(dir, path)]),
  )
  const { hub, pr, send, click } = await offered(files, valuesOf(Array(2 * CASES).fill([0])), {}, () => {})
  const run = (id) => {
    const workspace = pr.checkout()
    symlinkSync(tool.modules, join(workspace, 'node_modules'))
    const env = { GITHUB_SHA: git(pr.origin, 'rev-parse', 'merge').trim(), GITHUB_RUN_ID: id }
    return startAction(
      hub,
      workspace,
      { runner: 'jest', accept: 'offer', approval: 'all' },
      { payload: { pull_request: hub.pulls[0] }, env },
    )
  }
  expect((await run('100')).outputs.failed).toBe('19')
  await send(click('Commit the ticked'))
  gitInTurn(pr.origin, 'checkout --quiet --force -B merge main', 'merge --quiet --no-edit --no-ff change >&2')
  hub.runs.push(testedRun(101, hub.pulls[0].head.sha))
  expect([(await run('101')).code, hub.statuses.at(-1).description]).toEqual([0, 'All changes are approved'])
  expect(hub.comments[0].body).toContain('changes 37 snapshots in 2 files')
  expect(boxLines(hub.comments[0].body).filter((line) => !line.includes('approved by `writer`'))).toEqual([])
})
