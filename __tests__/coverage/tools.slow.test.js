import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { changedRepository, gateOn, measured, PASS, withChange } from '../support/coverage.js'
import { commitAll, folder, read, repository, sampleProject } from '../support/project.js'
import { recorded } from '../support/read.js'
import { bun, node24, npmBin, pathWith, pypi } from '../support/tools.js'

const held = (dir, args, env) => measured(dir, ['run', '--min-coverage=80', ...args], { env })
const edited = (text) => text.replaceAll('100', '1000')

describe('JavaScript', () => {
  const PAY = `exports.charge = function (amount) {
  return Math.max(
    amount * 100,
    0,
  )
}
exports.refund = function (amount) {
  return Math.min(
    amount * -100,
    0,
  )
}
`
  function project(check) {
    const files = {
      '.gitignore': 'node_modules\ncoverage\n',
      'package.json': '{}',
      'src/pay.js': PAY,
      'pay.test.js': check,
    }
    return changedRepository(files, { 'src/pay.js': edited(PAY), 'src/new.js': 'exports.a = 1\n' })
  }
  const env = () => ({ PATH: pathWith(npmBin('jest', '30.2.0'), npmBin('c8', '10.1.3')) })
  const FILES = ['lcov.info', 'clover.xml', 'cobertura-coverage.xml']
  const EXPECTED = { code: 1, share: '1 of 3', gaps: ['src/pay.js:9'], unrun: ['src/new.js'] }

  test.each([
    [
      'Jest',
      "test('a', () => { require('./src/pay').charge(1) })",
      'jest --coverage --coverageReporters=lcovonly --coverageReporters=clover --coverageReporters=cobertura',
    ],
    ['c8', "require('./src/pay').charge(1)", `c8 -r lcovonly -r clover -r cobertura node pay.test.js; ${PASS}`],
  ])('%s says the same in LCOV, Clover and Cobertura', async (_, check, command) => {
    const dir = project(check)
    expect(await held(dir, [`--run=${command}`, '--coverage=coverage/*'], env())).toMatchObject(EXPECTED)
    for (const file of FILES) expect(await gateOn(dir, {}, `--coverage=coverage/${file}`)).toMatchObject(EXPECTED)
  })

  test.each([
    ['bun:test', 'bun test --coverage --coverage-reporter=lcov --coverage-dir=.'],
    [
      'node:test',
      'node --test --experimental-test-coverage --test-reporter=spec --test-reporter-destination=stdout --test-reporter lcov --test-reporter-destination lcov.info',
    ],
  ])("a retry under %s does not replace the whole run's coverage", async (module, command) => {
    const dir = repository({
      '.gitignore': 'coverage\n',
      'package-lock.json': '{}',
      'package.json': JSON.stringify({ scripts: { test: command } }),
      'other.mjs': 'export const a = 1\n',
      'pay.test.mjs': `import { test } from '${module}'; import { cents } from './pay.mjs'; test('a', () => { cents(1) })`,
      'flaky.test.mjs': `import { test } from '${module}'; import { mkdirSync } from 'node:fs'; import './other.mjs'
        test('b', () => { if (mkdirSync(process.env.MARK, { recursive: true })) throw new Error('first') })`,
    })
    withChange(dir, { 'pay.mjs': 'export const cents = (amount) => amount * 100\n' })
    const found = await held(dir, ['--coverage=lcov.info', '--retries=1'], {
      PATH: pathWith(dirname(node24()), bun()),
      MARK: join(folder(), 'mark'),
    })
    expect(found).toMatchObject({ said: '', counts: { flaky: 1 }, share: '1 of 1' })
  })
})

describe('coverage.py', () => {
  const env = () => ({ PATH: pathWith(pypi('coverage', '7.10.7')), PYTHONDONTWRITEBYTECODE: '1' })
  const ARGS = [`--run=coverage run check.py; coverage xml -q; ${PASS}`, '--coverage=coverage.xml']
  const REFUND = 'def refund(amount):\n    return dict(\n        cents=amount * 100,\n    )\n'
  const FILES = { '.coveragerc': '[run]\nsource = billing,shop\n', 'shop/util.py': REFUND }

  test('a statement of several lines, under one of several sources', async () => {
    const files = {
      ...FILES,
      'billing/pay.py': REFUND,
      'check.py': 'import shop.util, billing.pay\nshop.util.refund(1)\n',
    }
    const dir = changedRepository(files, { 'billing/pay.py': edited(REFUND), 'shop/util.py': edited(REFUND) })
    expect(await held(dir, ARGS, env())).toMatchObject({ code: 1, share: '1 of 2', gaps: ['billing/pay.py:3'] })
  })

  test('namesakes, which it writes as one file', async () => {
    const files = { ...FILES, 'billing/util.py': REFUND, 'check.py': 'import shop.util\nshop.util.refund(1)\n' }
    expect(await held(changedRepository(files, { 'billing/util.py': edited(REFUND) }), ARGS, env())).toMatchObject({
      code: 1,
      said: expect.stringContaining('util.py may be billing/util.py (changed) or shop/util.py'),
    })
  })
})

describe('Go', () => {
  const ARGS = ['--args=-coverprofile=cover.out', '--coverage=cover.out']
  const MODULE = { 'go.mod': 'module example.com/shop\n\ngo 1.21\n', '.gitignore': 'cover.out\n' }
  const PAY = {
    'pay.go': 'package shop\n\nfunc Cents(amount int) int {\n\treturn amount * 100\n}\n',
    'pay_test.go': 'package shop\n\nimport "testing"\n\nfunc TestCents(t *testing.T) { Cents(1) }\n',
  }

  test('new files that have nothing to run, or are for another system, do not turn it red', async () => {
    const dir = changedRepository(MODULE, {
      ...PAY,
      'types.go': 'package shop\n\ntype Cart struct {\n\tTotal int\n}\n\nvar Empty = Cart{}\n',
      'open_plan9.go': 'package shop\n\nfunc Open() int { return 1 }\n',
    })
    expect(await held(dir, ARGS)).toMatchObject({ code: 0, gaps: [], unmeasured: ['open_plan9.go', 'types.go'] })
  })

  test("a retry does not replace the whole run's coverage", async () => {
    const flaky = `package shop
import ("os"; "testing")
func TestFlaky(t *testing.T) {
	if os.Mkdir(os.Getenv("MARK"), 0o755) == nil { t.Fail() }
}
`
    const dir = changedRepository(MODULE, { ...PAY, 'flaky_test.go': flaky })
    const found = await held(dir, [...ARGS, '--retries=1'], { MARK: join(folder(), 'mark') })
    expect(found).toMatchObject({ code: 0, counts: { flaky: 1 }, gaps: [] })
  })
})

test("JaCoCo's groups are named as Maven names the modules", async () => {
  const dir = commitAll(sampleProject('coverage-modules'))
  const paths = ['orders', 'users'].map((module) => `${module}/src/main/java/org/example/Config.java`)
  withChange(dir, Object.fromEntries(paths.map((path) => [path, read(dir, path).replace('very', 'rather')])))
  expect(await gateOn(dir, { 'all/target/jacoco.xml': recorded('coverage/jacoco-aggregate.xml') })).toMatchObject({
    code: 1,
    share: '1 of 2',
    gaps: [`${paths[0]}:8`],
  })
})
