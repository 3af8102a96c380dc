import { rmSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { folder, report, write } from '../../support/project.js'
import { problemsOf } from '../../support/read.js'
import { STOPPABLE, TESTS } from '../../support/stoppable.js'

const ROUNDS = Math.ceil(fc.readConfigureGlobal().numRuns / 200)
/** In the order in which they run: the known failure, the test that stops, and the new failure that this may hide. */
const points = fc.tuple(fc.shuffledSubarray(TESTS, { minLength: 2, maxLength: 2 }), fc.nat()).map(([two, offset]) => {
  const [known, broken] = two.toSorted()
  const between = TESTS.filter((name) => known <= name && name <= broken)
  return { known, stop: between[offset % between.length], broken }
})

describe.each(Object.entries(STOPPABLE))('%s', (tool, { make, ways, bail }) => {
  test.each(ways.map((way) => [way.join(' '), way]))('%s is never green after it stopped', async (title, way) => {
    const seed = fc.readConfigureGlobal().seed + fc.hash(title)
    for (const { known, stop, broken } of fc.sample(points, { seed, numRuns: ROUNDS })) {
      const { dir, env } = make()
      const run = (variables, ...args) => {
        for (const file of ['r.json', 'r.xml', 'r.tap']) rmSync(join(dir, file), { force: true })
        return report(dir, ['run', ...way, '--update=none', ...args], { env: { ...env, ...variables } })
      }
      const baselineWith = async (variables) => {
        const out = folder()
        await run({ FAIL: known, ...variables }, `--output-dir=${out}`)
        return [`--baseline=${out}`, '--fail-on=new']
      }
      const mustBeRed = async (variables, baseline) => {
        const found = await run({ FAIL: `${known} ${broken}`, ...variables }, ...baseline)
        expect(found.conclusion, JSON.stringify({ tool, known, broken, variables })).toBe('failure')
      }

      const whole = await baselineWith({})
      const unchanged = await run({ FAIL: known }, ...whole)
      expect([problemsOf(unchanged), unchanged.counts.failed, unchanged.code]).toEqual(['', 1, 0])
      await mustBeRed({ KILL: stop }, whole)
      await mustBeRed({ EXIT: stop }, whole)
      if (!bail) continue
      write(dir, bail.files ?? {})
      await mustBeRed({ ...bail.env }, whole)
      // A file shows no more than it has, so there only a whole baseline can tell what is missing.
      const readsFile = way.some((word) => word.startsWith('--results'))
      if (!readsFile) await mustBeRed({ ...bail.env }, await baselineWith({ ...bail.env }))
    }
  })
})
