import { load } from 'js-yaml'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { actTools } from '../../support/act.js'
import { exec, ROOT, read } from '../../support/project.js'
import { actionlint } from '../../support/tools.js'

test('the tests that need act pass, in a network namespace with only loopback', async () => {
  // Nothing can be installed in there.
  actTools()
  const script = 'ip link set lo up && exec node_modules/.bin/vitest run --project offline'
  const env = { GOLDGATE_TEST_OFFLINE: '1' }
  const { code, stdout, stderr } = await exec('unshare', ['--map-root-user', '--net', 'sh', '-c', script], {
    cwd: ROOT,
    env,
  })
  expect(code, stdout + stderr).toBe(0)
})

const files = globSync(['.github/workflows/*.yml', 'examples/*.yml'], { cwd: ROOT }).map((path) => [
  path,
  read(ROOT, path),
])
const snippets = globSync(['README.md', 'docs/**/*.md'], { cwd: ROOT }).flatMap((path) =>
  [...read(ROOT, path).matchAll(/```yaml\n((?:name|on):[\s\S]*?)```/g)].map(([, yaml]) => [path, yaml]),
)

test.each([...files, ...snippets])('actionlint accepts the workflow in %s', async (_, yaml) => {
  // As a local action, its inputs and outputs are checked against action.yml.
  const input = yaml.replace(/uses: OWNER\/goldgate@\S+/g, 'uses: ./')
  const linted = await exec(actionlint(), ['-stdin-filename', '.github/workflows/ci.yml', '-'], { cwd: ROOT, input })
  expect(linted).toMatchObject({ code: 0, stdout: '' })
  expect(load(yaml).permissions).toBeDefined()
})

test.each([...files.filter(([path]) => path.startsWith('examples/')), ...snippets])(
  'the workflow in %s serves a merge queue, and leaves no token in its checkout',
  (_, yaml) => {
    const { on, jobs } = load(yaml)
    const events = typeof on === 'string' || Array.isArray(on) ? [on].flat() : Object.keys(on)
    expect(events.includes('merge_group')).toBe(events.includes('pull_request'))
    const checkouts = Object.values(jobs).flatMap(({ steps }) => steps.filter(({ uses }) => uses?.includes('checkout')))
    expect(checkouts.filter((step) => step.with?.['persist-credentials'] !== false)).toEqual([])
  },
)
