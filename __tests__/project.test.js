import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { expect, test } from 'vitest'
import { ROOT, read } from './support/project.js'

/** A folder may import only from those before it. */
const ORDER =
  'errors context report text diff process checkout formats accept render store snapshot runners option-kinds settings pipeline github terminal'.split(
    ' ',
  )
const SOURCES = globSync('**/*.ts', { cwd: join(ROOT, 'src') }).map((file) => [file, read(ROOT, 'src', file)])
const layerOf = (file) => file.split('/')[0].replace(/\.[jt]s$/, '')

test('imports point one way', () => {
  const backward = SOURCES.filter(([file]) => ORDER.includes(layerOf(file))).flatMap(([file, text]) =>
    [...text.matchAll(/^(?:import|export) (?!type)[^']*'(\.[^']+)'|import\('(\.[^']+)'/gm)]
      .map(([, eager, lazy]) => join(dirname(file), eager ?? lazy))
      .filter((imported) => ORDER.indexOf(layerOf(imported)) > ORDER.indexOf(layerOf(file)))
      .map((imported) => `${file} → ${imported}`),
  )
  expect(backward).toEqual([])
  expect(
    SOURCES.map(([file]) => file)
      .filter((file) => !ORDER.includes(layerOf(file)))
      .sort(),
  ).toEqual(['action.ts', 'cli.ts', 'index.ts'])
})

test('report/ imports no other folder, and only github/ talks to GitHub', () => {
  const importing = (pattern) => SOURCES.filter(([, text]) => pattern.test(text)).map(([file]) => layerOf(file))
  expect(importing(/from '\.\.\//)).not.toContain('report')
  expect(new Set(importing(/'@actions\/(core|github|artifact)'/))).toEqual(new Set(['github']))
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
