import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { build } from 'esbuild'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { substitutes } from '../scripts/substitutes.mjs'
import { ROOT, read } from './support/project.js'

/** A folder may import only from those before it. */
const ORDER =
  'model text settings diff process checkout formats accept review render runners store pipeline github terminal'.split(
    ' ',
  )
const SOURCES = globSync('**/*.ts', { cwd: join(ROOT, 'src') }).map((file) => [file, read(ROOT, 'src', file)])
const layerOf = (file) => file.split('/')[0].replace(/\.[jt]s$/, '')
/** Type imports and lazy ones too. */
const IMPORTS = new Map(
  SOURCES.map(([file, text]) => [
    file,
    [...text.matchAll(/(?:from |import\(|^import )'(\.[^']+)\.js'/gm)].map(
      ([, path]) => `${join(dirname(file), path)}.ts`,
    ),
  ]),
)
const importsWhere = (isWrong) =>
  [...IMPORTS].flatMap(([file, imports]) =>
    imports
      .filter((other) => layerOf(other) !== layerOf(file) && isWrong(layerOf(file), layerOf(other)))
      .map((other) => `${file} → ${other}`),
  )

test('imports point one way', () => {
  expect(importsWhere((own, other) => ORDER.includes(own) && ORDER.indexOf(other) > ORDER.indexOf(own))).toEqual([])
  expect([...IMPORTS.keys()].filter((file) => !ORDER.includes(layerOf(file))).sort()).toEqual([
    'action.ts',
    'cli.ts',
    'index.ts',
  ])
})

test('no file imports itself by way of others', () => {
  const left = new Map(IMPORTS)
  for (let size = 0; size !== left.size; ) {
    size = left.size
    for (const [file, imports] of left) if (!imports.some((other) => left.has(other))) left.delete(file)
  }
  expect([...left.keys()]).toEqual([])
})

test('settings/ is a leaf, the three ways out are apart, and only github/ talks to GitHub', () => {
  const waysOut = ['github', 'terminal', 'store']
  expect(importsWhere((own, other) => own === 'settings' && other !== 'model')).toEqual([])
  expect(importsWhere((own, other) => waysOut.includes(own) && waysOut.includes(other))).toEqual([])
  const importing = SOURCES.filter(([, text]) => /'@actions\/(core|github|artifact)'/.test(text))
  expect(new Set(importing.map(([file]) => layerOf(file)))).toEqual(new Set(['github']))
})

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
  const broken = globSync(['README.md', 'docs/*.md'], { cwd: ROOT }).flatMap((page) =>
    [...read(ROOT, page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page)
      const found =
        existsSync(file) &&
        (!anchor || [...read(file).matchAll(/^#+ (.*)/gm)].some(([, heading]) => slug(heading) === anchor))
      return found ? [] : `${page}: ${link}`
    }),
  )
  expect(broken).toEqual([])
})
