import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'
import { load } from 'js-yaml'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { substitutes } from '../scripts/substitutes.mjs'
import { ROOT, read } from './support/project.js'

test.each([
  ['has changed', "import 'which'", 'has changed'],
  ['is no longer loaded', '', 'Nothing loads'],
])('the build fails when a file that it replaces %s', async (_, contents, message) => {
  const plugin = substitutes([{ file: 'node_modules/which/lib/index.js', sha256: 'other', contents: '' }])
  const options = { stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, logLevel: 'silent' }
  await expect(build({ ...options, platform: 'node', plugins: [plugin] })).rejects.toThrow(message)
})

test("the manual's links lead somewhere", () => {
  const slug = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-')
  const broken = globSync(['*.md', 'docs/**/*.md'], { cwd: ROOT }).flatMap((page) =>
    [...read(ROOT, page).matchAll(/\]\((?!https:\/\/)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page)
      const found =
        existsSync(file) &&
        (!anchor || [...read(file).matchAll(/^#+ (.*)/gm)].some(([, heading]) => slug(heading) === anchor))
      return found ? [] : `${page}: ${link}`
    }),
  )
  expect(broken).toEqual([])
})

test("the README's workflow that accepts is examples/accept.yml, which the other tests run", () => {
  const [, quoted] = /```yaml\n(name: Accept snapshots[\s\S]*?)```/.exec(read(ROOT, 'README.md'))
  expect(load(quoted)).toEqual(load(read(ROOT, 'examples/accept.yml')))
})
