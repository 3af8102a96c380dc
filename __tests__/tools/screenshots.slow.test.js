import { rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { chromiumOptions } from '../support/browser.js'
import { commitAll, exec, folder, report, write } from '../support/project.js'
import { roundTrip } from '../support/round-trip.js'
import { node24, npmPackages, pathWith } from '../support/tools.js'

const source = (colour) => `import { expect, test } from 'vitest'
import { page } from 'vitest/browser'
test('box', async () => {
  document.body.innerHTML = '<div data-testid="b" style="width:40px;height:40px;background:${colour}"></div>'
  await expect(page.getByTestId('b')).toMatchScreenshot()
}, 120000)`

describe.each(['4.0.18', '5.1.2'])("Vitest %s's toMatchScreenshot", (version) => {
  async function stale() {
    const config = `import { playwright } from '@vitest/browser-playwright'
      const provider = playwright({ launchOptions: ${JSON.stringify(chromiumOptions())} })
      const browser = { enabled: true, headless: true, screenshotFailures: false, provider, instances: [{ browser: 'chromium' }] }
      export default { cacheDir: ${JSON.stringify(folder())}, test: { browser } }`
    const dir = folder({
      '.gitignore': 'node_modules\n.vitest*\n',
      'package.json': '{"type":"module","scripts":{"test":"vitest run"}}',
      'vitest.config.js': config,
      'a.test.js': source('red'),
    })
    const modules = npmPackages(`vitest@${version}`, `@vitest/browser-playwright@${version}`, 'playwright@1.66.1')
    symlinkSync(modules, join(dir, 'node_modules'))
    const options = { cwd: dir, env: { PATH: pathWith(join(node24(), '..'), join(modules, '.bin')) } }
    await exec('vitest', ['run', '-u'], options)
    return { dir: write(commitAll(dir), { 'a.test.js': source('blue') }), options }
  }

  test('is offered when it differs, on its line, and when it is missing', async () => {
    const { dir, options } = await stale()
    const [differing] = (await roundTrip(dir, [], options)).tests
    expect(differing).toMatchObject({
      kind: 'snapshot',
      line: 5,
      diffs: [{ outcome: 'proved', image: { regions: [{}] } }],
    })
    expect(differing.output).not.toContain('http://')
    rmSync(join(dir, '__screenshots__'), { recursive: true })
    expect((await roundTrip(commitAll(dir), [], options)).tests[0].diffs).toMatchObject([{ outcome: 'proved' }])
  })

  test('is no pass when run rewrites it', async () => {
    const { dir, options } = await stale()
    expect(await report(dir, ['run', '--run=vitest run -u'], options)).toMatchObject({
      code: 1,
      problems: [{ code: 'wrote-snapshots' }],
    })
  })
})
