// Random edits to a small program, whose true causes are known from how it was made.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { explained, shellProject, spaced } from '../../support/explain.js'
import { commitAll, write } from '../../support/project.js'
import { word } from '../../support/read.js'

/** Each gives the old and the new lines of one function, which prints `NAME VALUE`, and which of them are its cause. */
const EDITS = {
  none: (name) => ({ lines: [[`${name}() { echo ${name} 10; }`]] }),
  value: (name) => ({
    lines: [[`${name}() { echo ${name} $((5 * 2)); }`, `${name}() { echo ${name} $((5 * 7)); }`]],
    cause: [0],
  }),
  cleanUp: (name) => ({
    lines: [[`${name}() { echo ${name} $((5 * 2)); }`, `${name}() { echo ${name} $((2 * 5)); }`]],
  }),
  // Without the other, each ends the program.
  rename: (name, value = 10) => ({
    lines: [
      [`old_${name}=10`, `new_${name}=${value}`],
      [`${name}() { echo ${name} $old_${name}; }`, `${name}() { echo ${name} $new_${name}; }`],
    ],
  }),
  renameAndValue: (name) => ({ ...EDITS.rename(name, 35), cause: [0, 1] }),
  // They share no new name, and each alone gives a third output.
  moved: (name, added = 4) => ({
    lines: [
      [`v_${name}=10`, `v_${name}=6`],
      [`${name}() { echo ${name} $((v_${name})); }`, `${name}() { echo ${name} $((v_${name} + ${added})); }`],
    ],
  }),
  movedAndValue: (name) => ({ ...EDITS.moved(name, 29), cause: [0, 1] }),
  // The call needs the new function, but can be undone alone.
  helper: (name) => ({
    lines: [
      [':', `help_${name}() { echo 35; }`],
      [`${name}() { echo ${name} 10; }`, `${name}() { value=$(help_${name}); echo ${name} $value; }`],
    ],
    cause: [1],
  }),
}

const programs = fc.record({
  kinds: fc.array(fc.constantFrom(...Object.keys(EDITS)), { minLength: 4, maxLength: 6 }),
  order: fc.array(fc.nat(), { minLength: 12, maxLength: 12 }),
  isCommitted: fc.boolean(),
})

test('random edits, some of which need each other, never get a wrong hunk', async () => {
  const found = []
  const property = fc.asyncProperty(programs, async ({ kinds, order, isCommitted }) => {
    const parts = kinds.map((kind, index) => ({ name: `f_${word(index)}`, ...EDITS[kind](`f_${word(index)}`) }))
    const all = parts.flatMap(({ lines }) => lines)
    const lines = all.toSorted((a, b) => order[all.indexOf(a)] - order[all.indexOf(b)])
    const tests = Object.fromEntries(parts.map(({ name }) => [name, name]))
    const { dir, save } = await shellProject(spaced(lines.map(([old]) => old)), tests)
    write(commitAll(dir), { 'prog.sh': spaced(lines.map((sides) => sides.at(-1))) })
    if (isCommitted) await save()
    const { changes } = await explained(dir, ['HEAD', '*.t'])
    for (const { tests: names, causes } of changes) {
      const own = parts.filter(({ name }) => names.some((file) => file.startsWith(`${name}.`)))
      const truths = own.map(({ cause, lines: edited }) => cause.map((index) => 2 * lines.indexOf(edited[index]) + 1))
      const named = causes.map(({ line }) => line)
      // Whole causes of its snapshots, and nothing else.
      expect(named.toSorted()).toEqual(
        truths
          .filter((truth) => truth.some((line) => named.includes(line)))
          .flat()
          .toSorted(),
      )
      found.push(named.length > 0)
    }
  })
  await fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 40), endOnFailure: true })
  expect(found.filter(Boolean).length / found.length).toBeGreaterThan(0.8)
})
