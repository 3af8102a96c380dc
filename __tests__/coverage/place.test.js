import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { changedRepository, cobertura, gateOn, jacocoPackage, lcov, reportOn, steps } from '../support/coverage.js'
import { folder, repository } from '../support/project.js'

const RAN = { 1: 1, 2: 1 }
const sources = (...paths) => Object.fromEntries(paths.map((path) => [path, steps(2)]))
const ran = (...paths) => paths.map((path) => lcov(path, RAN)).join('')
const ranUnder = (folders, ...paths) =>
  cobertura(
    folders,
    paths.map((path) => [path, RAN]),
  )
const group = (name, content) => `<group name="${name}">${content}</group>`
const jacoco = (name, ...content) => `<report name="${name}">${content.join('')}</report>`

const CART = ['cart/src/index.js', 'cart/src/price.js']
const PACKAGES = sources('auth/src/index.js', ...CART)
const configIn = (module) => `${module}/src/main/java/org/kiln/Config.java`
const MODULES = sources(configIn('jvm/orders'), configIn('jvm/users'))
const CONFIG = jacocoPackage('org/kiln', 'Config.java', RAN)

describe('a path is placed', () => {
  test.each([
    ['from another machine', PACKAGES, { cov: ran('/ci/shop/auth/src/index.js') }, ['auth/src/index.js']],
    ['from Windows', PACKAGES, { cov: ran('D:\\a\\shop\\auth\\src\\index.js') }, ['auth/src/index.js']],
    ['from a URL', sources('src/a b.js'), { cov: ran('file:///ci/src/a%20b.js') }, ['src/a b.js']],
    ['by where its report lies', PACKAGES, { 'auth/coverage/cov': ran('src/index.js') }, ['auth/src/index.js']],
    ['through ..', PACKAGES, { 'auth/build/cov': ran('../src/index.js') }, ['auth/src/index.js']],
    ['by the other paths of its report', PACKAGES, { cov: ran('src/index.js', 'src/price.js') }, CART],
    [
      'by the other paths, rather than at the root',
      { ...PACKAGES, ...sources('src/index.js') },
      { cov: ran('src/index.js', 'src/price.js') },
      CART,
    ],
    ['from a container that held one package', PACKAGES, { cov: ran('/app/src/index.js', '/app/src/price.js') }, CART],
    [
      'in the only namesake that is long enough',
      { ...PACKAGES, 'cart/src/index.js': steps(1) },
      { cov: ran('src/index.js') },
      ['auth/src/index.js'],
    ],
    [
      'in the namesake that another record leaves over',
      { ...PACKAGES, 'cart/src/index.js': steps(5) },
      { cov: lcov('src/index.js', { 5: 1 }) + ran('src/index.js') },
      ['auth/src/index.js', 'cart/src/index.js'],
    ],
    [
      'when the reports of two shards are joined',
      PACKAGES,
      { cov: ran('src/index.js', 'src/price.js').repeat(2) },
      CART,
    ],
    [
      'under any of the <source> folders',
      sources('api/app.py', 'worker/tasks.py', 'samples/tasks.py'),
      { cov: ranUnder(['/ci/api', '/ci/worker'], 'app.py', 'tasks.py') },
      ['api/app.py', 'worker/tasks.py'],
    ],
    [
      'under a relative <source>, rather than at the root',
      sources('tasks.py', 'api/app.py', 'worker/tasks.py'),
      { cov: ranUnder(['api', 'worker'], 'app.py', 'tasks.py') },
      ['api/app.py', 'worker/tasks.py'],
    ],
    ['under a drive', sources('Shop/Cart.cs'), { cov: ranUnder(['D:\\'], 'a\\Shop\\Cart.cs') }, ['Shop/Cart.cs']],
    ['by its group', MODULES, { cov: jacoco('all', group('jvm', group('users', CONFIG))) }, [configIn('jvm/users')]],
    ["by its report's name", MODULES, { cov: jacoco('users', CONFIG) }, [configIn('jvm/users')]],
    [
      'by the module that holds the report',
      MODULES,
      { 'jvm/users/target/cov': jacoco('Shop', CONFIG) },
      [configIn('jvm/users')],
    ],
    [
      'by the package that a file declares',
      { 'src/Cart.kt': 'package org.kiln\nstep()\n', 'org/kiln/Cart.kt': 'package other\nstep()\n' },
      { cov: jacoco('all', jacocoPackage('org/kiln', 'Cart.kt', RAN)) },
      ['src/Cart.kt'],
    ],
    [
      "in Go's innermost module",
      {
        'go.mod': 'module example.com/shop\n',
        'next/go.mod': 'module example.com/shop/v2\n',
        ...sources('a.go', 'next/a.go'),
      },
      { cov: 'mode: set\nexample.com/shop/v2/a.go:1.1,2.5 1 1\n' },
      ['next/a.go'],
    ],
  ])('%s', async (_, files, reports, paths) => {
    expect(await reportOn(repository(files), reports)).toMatchObject({ said: '', paths })
  })

  test('under the real path of a linked file', async () => {
    const dir = changedRepository(sources('lib/a.js'), { 'lib/a.js': steps(3) })
    symlinkSync('lib', join(dir, 'linked'))
    expect(await gateOn(dir, { cov: lcov('linked/a.js', { 3: 0 }) })).toMatchObject({ code: 1, gaps: ['lib/a.js:3'] })
  })
})

describe("someone else's file credits no namesake", () => {
  const OWN = {
    'go.mod': 'module example.com/shop\n',
    ...sources('main.go', 'errors.go', 'stack.go', 'src/a.c', 'util.c'),
  }
  const goRan = (...paths) => `mode: set\n${paths.map((path) => `${path}:1.1,2.5 1 1\n`).join('')}`

  test.each([
    ['a library', ran('/ci/src/a.c', '/opt/zlib/util.c'), ['src/a.c']],
    ['a generated file', ran('/ci/src/a.c', '/ci/made/util.c'), ['src/a.c']],
    ['an installed package', ran('src/a.c', 'node_modules/zlib/util.c'), ['src/a.c']],
    [
      'a Go module',
      goRan('example.com/shop/main.go', 'example.org/x/errors.go', 'example.org/x/stack.go'),
      ['main.go'],
    ],
  ])('%s', async (_, cov, paths) => {
    expect(await reportOn(repository(OWN), { cov })).toMatchObject({ said: '', paths })
  })
})

describe('a path that may be a changed file is a problem', () => {
  const longer = (path) => ({ [path]: steps(4) })

  test.each([
    ['in two packages', PACKAGES, 'cart/src/index.js', ran('src/index.js')],
    [
      'that joined reports have twice',
      PACKAGES,
      'cart/src/index.js',
      ran('src/index.js', 'src/index.js', 'src/price.js'),
    ],
    ['under two <source> folders', sources('a/util.py', 'b/util.py'), 'a/util.py', ranUnder(['a', 'b'], 'util.py')],
    ['in a group of an unknown name', MODULES, configIn('jvm/users'), jacoco('all', group('Shop', CONFIG))],
    ['that is an installed copy', sources('src/shop/a.py'), 'src/shop/a.py', ran('.tox/lib/site-packages/shop/a.py')],
    [
      'whose likeliest file is too short',
      { ...PACKAGES, 'cart/src/price.js': steps(2) },
      'auth/src/index.js',
      ran('src/price.js') + lcov('src/index.js', { 4: 1 }),
    ],
  ])('%s', async (_, files, changed, cov) => {
    const found = await reportOn(changedRepository(files, longer(changed)), { cov })
    expect(found).toMatchObject({
      code: 1,
      said: expect.stringContaining(`may be ${changed} (changed)`),
      unmeasured: [],
    })
    expect(found.paths).not.toContain(changed)
  })

  test('in another checkout on this machine', async () => {
    const dir = changedRepository(sources('src/a.js'), longer('src/a.js'))
    const cov = ran(join(folder(sources('src/a.js')), 'src/a.js'))
    expect(await reportOn(dir, { cov })).toMatchObject({
      paths: [],
      said: expect.stringContaining('src/a.js (changed)'),
    })
  })

  test('but only a note when none of its files changed', async () => {
    const dir = changedRepository({ ...PACKAGES, ...sources('main.js') }, longer('main.js'))
    expect(await gateOn(dir, { one: ran('src/index.js'), two: lcov('main.js', { 3: 1 }) })).toMatchObject({
      code: 0,
      share: '1 of 1',
      notes: ['These paths in one fit several files, and are not counted: src/index.js.'],
    })
  })

  test('or when a ! pattern excuses the changed one', async () => {
    const dir = changedRepository(PACKAGES, longer('cart/src/index.js'))
    expect(await gateOn(dir, { cov: ran('src/index.js') }, '--coverage=!cart')).toMatchObject({
      code: 0,
      unmeasured: ['cart/src/index.js'],
    })
  })
})

test("the lines that ran in one group are not credited to the other's namesake", async () => {
  const dir = changedRepository(MODULES, { [configIn('jvm/orders')]: steps(3), [configIn('jvm/users')]: steps(3) })
  const third = (hits) => jacocoPackage('org/kiln', 'Config.java', { 3: hits })
  expect(await gateOn(dir, { cov: jacoco('all', group('orders', third(0)), group('users', third(1))) })).toMatchObject({
    code: 1,
    share: '1 of 2',
    gaps: [`${configIn('jvm/orders')}:3`],
  })
})

test('paths start at the working directory', async () => {
  const dir = repository({ ...PACKAGES, 'auth/r.tap': '1..1\nok 1\n' })
  const outside = join(folder({ cov: ran('src/index.js') }), 'cov')
  expect((await reportOn(dir, {}, `--coverage=${outside}`, '--working-directory=auth')).paths).toEqual([
    'auth/src/index.js',
  ])
})
