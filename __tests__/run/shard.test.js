import { expect, test } from 'vitest'
import { gate } from '../../src/model/gate.js'
import { shareOf } from '../../src/run/shard.js'
import { addArtifact, storedZip } from '../support/fake-artifacts.js'
import { fakeGitHub, REPO } from '../support/fake-github.js'
import { folder, read, repository } from '../support/project.js'
import { report, startAction } from '../support/resident.js'

const NAMES = ['a', 'b', 'c', 'd']
const suite = (command) => ({
  'turnt.toml': `command = "${command}"\n`,
  ...Object.fromEntries(
    NAMES.flatMap((name) => [
      [`${name}.t`, ''],
      [`${name}.out`, ''],
    ]),
  ),
})
const timed = (durations) =>
  Object.entries(durations).map(([name, durationMs]) => ({ name: `${name}.t`, status: 'passed', durationMs }))

test('every key is in one shard, and the loads are even', () => {
  const keys = Array.from({ length: 300 }, (_, index) => String(index))
  const timing = (key) => (key % 50 ? 1000 * ((Number(key) + 5) / 300) ** -0.7 : undefined)
  const shares = Array.from({ length: 8 }, (_, index) => shareOf(keys, String, { index: index + 1, count: 8 }, timing))
  const loads = shares.map(({ items }) => items.reduce((sum, key) => sum + (timing(key) ?? 2500), 0))
  expect(shares.flatMap(({ items }) => items).sort()).toEqual(keys.toSorted())
  expect(Math.max(...loads) / Math.min(...loads)).toBeLessThan(1.05)
  expect(shares[0].plan).not.toBe(shareOf(keys, String, { index: 1, count: 8 }).plan)
})

test('under jobs the longest tests start first, and the report keeps its order', async () => {
  const dir = folder({
    ...suite('echo {base} >> order; sleep 0.3'),
    base: JSON.stringify(gate({ problems: [], tests: timed({ a: 1, b: 2, c: 800, d: 900 }) })),
  })
  const found = await report(dir, ['run', '*.t', '--jobs=2', '--baseline=base'])
  expect([read(dir, 'order').split('\n').slice(0, 2).sort(), found.tests.map(({ name }) => name[0])]).toEqual([
    ['c', 'd'],
    NAMES,
  ])
})

test('shards agree on the split although a newer baseline appears between their starts', async () => {
  const hub = await fakeGitHub()
  const shard = (index, env, inputs) =>
    startAction(
      hub,
      repository(suite('true')),
      { tests: '*.t', shard: `${index}/2`, ...inputs },
      { env: { GITHUB_WORKFLOW_REF: `${REPO}/.github/workflows/ci.yml@x`, ...env } },
    )
  await Promise.all([1, 2].map((index) => shard(index, { GITHUB_RUN_ID: '1' })))
  const names = hub.artifacts.map(({ name }) => name)
  const onMain = (id, created_at, ...halves) => {
    hub.runs.push({
      id,
      workflow: 'ci.yml',
      event: 'push',
      head_branch: 'main',
      head_sha: `c${id}`,
      repository: { id: 1 },
      head_repository: { id: 1 },
    })
    for (const [index, half] of halves.entries())
      Object.assign(
        addArtifact(
          hub,
          id,
          names[index],
          storedZip({ tests: timed(half), part: { shard: { index: index + 1, count: 2 } } }),
        ),
        { created_at },
      )
  }
  hub.runCreatedAt = '2026-01-02T00:00:00Z'
  onMain(50, '2026-01-01T00:00:00Z', { a: 10, b: 10 }, { c: 10, d: 900 })
  const first = await shard(1, {}, { baseline: 'auto' })
  onMain(60, '2026-01-03T00:00:00Z', { a: 900, b: 10 }, { c: 10, d: 10 })
  const second = await shard(2, {}, { baseline: 'auto' })
  expect([first.outputs.total, second.outputs.total]).toEqual(['1', '3'])
  expect(await startAction(hub, folder(), { artifacts: 'goldgate-*' })).toMatchObject({
    code: 0,
    outputs: { total: '4' },
  })
})
