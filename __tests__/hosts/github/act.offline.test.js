import { readFileSync } from 'node:fs'
import { unzipSync } from 'fflate'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { act, actArtifacts, withAction } from '../../support/act.js'
import { fakeGitHub } from '../../support/fake-github.js'
import { offered } from '../../support/offer.js'
import { ROOT, read } from '../../support/project.js'

test('a workflow with `uses: ./` runs under act', async () => {
  const hub = await fakeGitHub()
  const dir = withAction({
    '.github/workflows/ci.yml': `
on: pull_request
jobs:
  golden:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: ./
        id: gate
        with:
          runner: turnt
          tests: examples/calc/tests/*.calc
      - if: always()
        run: echo "seen \${{ steps.gate.outcome }} \${{ steps.gate.outputs.failed }} \${{ steps.gate.outputs.todo }}"
`,
  })
  const { storage, ...artifacts } = await actArtifacts()
  const { code, stdout, stderr } = await act(hub, dir, artifacts)
  expect(stdout + stderr).toContain('seen failure 1 1')
  expect(code).toBe(1)
  expect(stdout + stderr).not.toContain('Could not store')
  const [archive] = globSync('**/goldgate-*.zip', { cwd: storage, absolute: true })
  expect(Object.keys(unzipSync(readFileSync(archive)))).toEqual(
    expect.arrayContaining(['results.json', 'report.html', 'accept.patch']),
  )
  expect(hub.comments).toMatchObject([{ body: expect.stringContaining('❌ Tests: 1 failed, 4 passed, 1 todo') }])
})

test('examples/accept.yml commits under act', async () => {
  const { hub, tick, gained } = await offered({ 'a.t': 'new\n', 'a.out': 'old\n' }, {})
  // act has to check out a local action.
  const workflow = read(ROOT, 'examples/accept.yml').replace(
    '- uses: OWNER/goldgate@main',
    '- uses: actions/checkout@v6\n      - uses: ./',
  )
  const run = await act(hub, withAction({ '.github/workflows/accept.yml': workflow }), {
    event: 'issue_comment',
    payload: tick(),
  })
  expect([run.code, gained()], run.stdout + run.stderr).toEqual([0, 'M\ta.out\n'])
})
