import fc from 'fast-check'
import { expect, test } from 'vitest'
import { folder, read, repository, write } from '../support/project.js'
import { word } from '../support/read.js'
import { cli } from '../support/resident.js'
import { flagsIn } from '../support/review.js'

/** What a test's snapshot has, and what it prints now. */
const FATES = {
  common: (name) => [`let ${name}: i32\n`, `let ${name}: int\n`],
  other: (name) => [`call ${name}\n`, `call ${name}\nreturn\n`],
  untouched: (name) => [`let ${name}: bool\n`, `let ${name}: bool\n`],
  missed: (name) => [`let ${name}: i32\n`, `let ${name}: i32\n`],
  exception: (name) => [`let ${name}: i32\n`, `let ${name}: uint\n`],
  own: (name) => [`${name.length}\n`, `${name}\n`],
  worse: (name) => [`let ${name}: i32\n`, ''],
}

/** The Markdown of one run and that of its shards, which are merged where there is no checkout. */
async function reviewsOf(fates, count) {
  const texts = fates.map((fate, index) => FATES[fate](word(index)))
  const files = (extension, side) => Object.fromEntries(texts.map((own, index) => [`${index}.${extension}`, own[side]]))
  const source = (type) => ({ 'src/print.js': `print('let', '${type}')\n` })
  const before = { 'turnt.toml': 'command = "cat {filename}"', ...files('out', 0), ...files('t', 0), ...source('i32') }
  const dir = write(repository(before), { ...files('t', 1), ...source('int') })
  const stored = folder()
  const shards = Array.from({ length: count }, (_, index) => String(index + 1))
  for (const index of shards)
    await cli(dir, ['run', '*.t', `--shard=${index}/${count}`, `--output-dir=${stored}/${index}`])
  const reports = shards.map((index) => `${index}/results.json`)
  const merged = await cli(stored, ['report', ...reports, '--reporter=markdown', '--output-dir=all'])
  const whole = await cli(dir, ['run', '*.t', '--reporter=markdown'])
  // Below the review are times, and how to accept.
  const [own, ofShards] = [whole, merged].map(({ stdout }) => stdout.split(/<p>To accept|<table>\n/)[0])
  return { own, ofShards, json: read(stored, 'all/results.json') }
}

test('shards keep a missed place, one exception in two shards, and the likely source', async () => {
  const { own, ofShards, json } = await reviewsOf([...Array(30).fill('common'), 'exception', 'exception', 'missed'], 3)
  expect(flagsIn(ofShards)).toEqual([
    'Exception: `30.t`, `31.t` got `uint`, where 30 others got `int`.',
    'Exception: `32.t (32.out)` still has `i32`. It became `int` in 30 others.',
  ])
  expect(ofShards).toContain('src/print.js:1')
  expect(ofShards).toBe(own)
  expect(JSON.parse(json).clues.texts).toBeUndefined()
})

test('a merged review equals that of the unsharded run', async () => {
  const fate = fc.constantFrom(...Array(12).fill('common'), 'other', 'other', ...Object.keys(FATES))
  const fates = fc.array(fate, { minLength: 3, maxLength: 24, size: 'max' })
  const property = fc.asyncProperty(fates, fc.integer({ min: 2, max: 3 }), async (all, count) => {
    const { own, ofShards } = await reviewsOf(all, count)
    expect(ofShards).toBe(own)
  })
  await fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 25) })
})
