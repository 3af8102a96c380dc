import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import { schema } from 'ctrf'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gate, readResults, renderMarkdown } from '../../dist/library.js'
import { REPORTERS } from '../../src/render/reporters.js'
import { reviewOf } from '../../src/review/review.js'
import { HOSTILE } from '../support/hostile.js'
import { exec, folder, ROOT, read } from '../support/project.js'
import { changes, readText, recorded } from '../support/read.js'
import { cli, report } from '../support/resident.js'

const text = fc.array(fc.constantFrom(...HOSTILE, 'a', '&', '<')).map((parts) => parts.join(''))
const outcome = fc.constantFrom(
  ...['passed', 'failed', 'skipped', 'todo'].map((status) => ({ status })),
  { status: 'passed', flaky: true },
  { status: 'passed', todoPassed: true },
)
const details = fc.record(
  { name: text, suite: text, message: text, output: text, durationMs: fc.double({ min: 0, max: 1e6, noNaN: true }) },
  { requiredKeys: ['name'] },
)
const reports = fc
  .tuple(fc.array(fc.tuple(outcome, details)), fc.array(fc.record({ message: text }), { maxLength: 2 }))
  .map(([tests, problems]) =>
    gate({ tests: tests.map(([a, b]) => ({ ...a, ...b, name: `t${b.name}` })), problems }, { failOn: ['todo-passed'] }),
  )
const rendered = (format, original) => [...REPORTERS[format](reviewOf(original))].join('')

test.each(['junit', 'ctrf', 'json'])('%s reads back with the same counts, problems and verdict', async (format) => {
  await fc.assert(
    fc.asyncProperty(reports, async (original) => {
      const back = gate(await readResults([rendered(format, original)]), { failOn: ['todo-passed'] })
      expect([back.counts, back.problems.length, back.conclusion]).toEqual([
        original.counts,
        original.problems.length,
        original.conclusion,
      ])
    }),
    { numRuns: 60 },
  )
})

test('CTRF is valid by its own schema, and JUnit is well formed by a strict parser', () => {
  const samples = fc.sample(reports, 60)
  // As ctrf's own `validate`, which compiles the schema again for each report.
  const isValid = addFormats(new Ajv({ allErrors: true })).compile(schema)
  for (const sample of samples)
    expect(isValid(JSON.parse(rendered('ctrf', sample))), JSON.stringify(isValid.errors)).toBe(true)
  const strict =
    'import json, sys, xml.dom.minidom as m; print(len([m.parseString(x.encode()) for x in json.load(sys.stdin)]))'
  expect(
    String(
      execFileSync('python3', ['-X', 'utf8', '-c', strict], {
        input: JSON.stringify(samples.map((sample) => rendered('junit', sample))),
      }),
    ),
  ).toBe('60\n')
})

test.each(['junit', 'ctrf'])('%s keeps text and diffs', (format) => {
  const original = {
    name: 'a &amp; <b> "c"',
    status: 'failed',
    message: 'x\n\ty',
    output: '&lt; ]]>',
    diffs: [{ patch: '@@ -1 +1 @@\n-<\n+&\n' }],
  }
  const [back] = readText(rendered(format, gate({ tests: [original], problems: [] }))).tests
  expect(back).toMatchObject({ name: original.name, message: original.message, output: original.output })
  expect(changes(back)).toEqual(['-<', '+&'])
})

test('export fills output-dir, and a later glob does not count those files again', async () => {
  const dir = folder({ 'cram.xml': recorded('cram.xml') })
  const args = ['report', '**/*.xml', '--output-dir=out', '--export=junit,ctrf', '--export=tap']
  await cli(dir, args)
  expect(readdirSync(join(dir, 'out'))).toEqual(
    expect.arrayContaining(['results.junit.xml', 'results.ctrf.json', 'results.export.tap']),
  )
  expect((await report(dir, args)).counts.total).toBe(3)
  expect((await cli(dir, ['report', 'cram.xml', '--export=junit'])).code).toBe(2)
})

test('the library reads a stream that breaks off as a problem', async () => {
  async function* broken() {
    yield '1..1\nok 1 - a\n'
    throw new Error('connection reset')
  }
  expect(renderMarkdown(gate(await readResults(broken(), { source: 'The log' })))).toContain(
    'The log could not be read: connection reset',
  )
})

test("the manual's library example runs", async () => {
  const example = /```js\n([\s\S]*?)```/
    .exec(read(ROOT, 'docs/library.md'))[1]
    .replace("'goldgate'", JSON.stringify(join(ROOT, 'dist/library.js')))
  const dir = folder({ 'example.mjs': example, 'junit.xml': recorded('cram.xml') })
  expect(
    await exec(process.execPath, ['example.mjs'], {
      cwd: dir,
      env: { CI_PROJECT_URL: 'http://127.0.0.1', CI_COMMIT_SHA: 'abc' },
    }),
  ).toMatchObject({ code: 1, stderr: '' })
  expect(read(dir, 'report.md')).toContain('1 failed')
})

test('the library reads a whole buffer, and wrong options cannot loosen its gate', async () => {
  const failing = await readResults(Buffer.from('1..1\nnot ok 1 - a\n'))
  expect(gate(failing)).toMatchObject({ counts: { failed: 1 }, problems: [] })
  expect(() => gate(failing, { failOn: ['nothing', 'failed'] })).toThrow('cannot be combined')
  expect(() => gate(failing, { failOn: ['failure'] })).toThrow('is not one of')
  expect(gate({ tests: [], problems: [] }, { allowEmpty: 'false' }).conclusion).toBe('failure')
})
