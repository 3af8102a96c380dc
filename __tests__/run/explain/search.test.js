import fc from 'fast-check'
import { expect, test } from 'vitest'
import { candidatesIn, filesWithout, hunkOf } from '../../../src/run/explain/hunks.js'
import { spaceOf } from '../../../src/run/explain/likely.js'
import { indicesIn, nextStep } from '../../../src/run/explain/search.js'

const hunks = (amount) =>
  Array.from({ length: amount }, (_, index) => ({
    file: { path: 'a.c' },
    removed: `${index}`,
    added: `-${index}`,
    weight: 1,
  }))

/** The answer for a program in which undoing some indices gives what `sightOf` says. */
function search(amount, sightOf) {
  const space = spaceOf(hunks(amount))
  const sightings = [{ undone: 0n, sight: 'present' }]
  for (;;) {
    const step = nextStep(sightings, space)
    if (step.kind) return { kind: step.kind, hunks: indicesIn(step.hunks ?? 0n), trials: sightings.length - 1 }
    sightings.push({ undone: step.undone, sight: sightOf(indicesIn(step.undone)) })
  }
}

test('one cause among 32 hunks takes nine trials at most, wherever it is', () => {
  for (let cause = 0; cause < 32; cause++) {
    const { hunks, trials } = search(32, (undone) => (undone.includes(cause) ? 'undone' : 'present'))
    expect(hunks).toEqual([cause])
    expect(trials).toBeLessThanOrEqual(9)
  }
})

test('among hunks that need each other in groups, the cause is whole groups, and never has a bystander', () => {
  const programs = fc.record({
    // Each hunk's group. A group that is undone in part does not build.
    groups: fc.array(fc.nat(11), { minLength: 1, maxLength: 16 }),
    causes: fc.array(fc.nat(), { minLength: 1, maxLength: 2 }),
    halfway: fc.constantFrom('present', 'other'),
  })
  const kinds = []
  const property = fc.property(programs, ({ groups, causes, halfway }) => {
    const guilty = causes.map((cause) => groups[cause % groups.length])
    const expected = [...groups.keys()].filter((index) => guilty.includes(groups[index]))
    const { kind, hunks } = search(groups.length, (undone) => {
      const touched = undone.map((index) => groups[index])
      if (groups.some((group, index) => touched.includes(group) && !undone.includes(index))) return undefined
      if (guilty.every((group) => touched.includes(group))) return 'undone'
      return guilty.some((group) => touched.includes(group)) ? halfway : 'present'
    })
    kinds.push(kind)
    if (kind === 'cause') expect(hunks).toEqual(expected)
    else expect([kind, hunks]).toEqual(['tangled', expect.arrayContaining(expected)])
  })
  fc.assert(property)
  expect(kinds.filter((kind) => kind === 'cause').length / kinds.length).toBeGreaterThan(0.7)
})

test('an answer that a second trial does not repeat is none', () => {
  let seen = 0
  const once = (undone) =>
    undone.length === 8 || (undone.includes(0) && (undone.length > 1 || !seen++)) ? 'undone' : 'present'
  expect(search(8, once).kind).toBe('unsteady')
  expect(search(8, () => 'present')).toMatchObject({ kind: 'no-edit', trials: 2 })
  expect(search(4, () => undefined).kind).toBe('unknown')
})

test('one trial that goes wrong by chance makes no cause of a bystander', () => {
  for (const wrong of [undefined, 'other'])
    for (let amount = 2; amount <= 9; amount++)
      for (let cause = 0; cause < amount; cause++)
        for (let unlucky = 0; unlucky < 8; unlucky++) {
          let trials = 0
          const rightly = (undone) => (undone.includes(cause) ? 'undone' : 'present')
          const { kind, hunks } = search(amount, (undone) => (trials++ === unlucky ? wrong : rightly(undone)))
          if (kind === 'cause') expect(hunks, `${wrong} in trial ${unlucky}, of ${amount} hunks`).toEqual([cause])
          else expect(kind).toBe('unsteady')
        }
})

test('nor of two bystanders that need each other', () => {
  for (let unlucky = 0; unlucky < 8; unlucky++) {
    let trials = 0
    const { hunks } = search(3, (undone) => {
      if (trials++ === unlucky || undone.includes(1) !== undone.includes(2)) return undefined
      return undone.includes(0) ? 'undone' : 'present'
    })
    expect([[], [0]]).toContainEqual(hunks)
  }
})

test('a build that fails unnoticed, and leaves that of the trial before, makes no cause of a bystander', () => {
  for (let broken = 0; broken < 7; broken++) {
    let last = 'present'
    const { hunks } = search(8, (undone) => {
      if (undone.length === 8 || !undone.includes(broken)) last = undone.includes(7) ? 'undone' : 'present'
      return last
    })
    expect([[], [7]]).toContainEqual(hunks)
  }
})

test('undoing hunks gives back exactly their bytes, in any encoding and with any line ends', () => {
  const text = fc
    .array(fc.constantFrom('a\n', 'b\n', 'c\r\n', '\n', '\xe9\n', '\xff', '}\n'))
    .map((lines) => Buffer.from(lines.join(''), 'latin1'))
  const property = fc.property(text, text, fc.nat(), (before, after, pick) => {
    const all = candidatesIn({ path: 'a', before, after })
    if (before.equals(after)) return void expect(all).toEqual([])
    expect(filesWithout(all)[0].after).toEqual(before)
    const one = all[pick % all.length]
    const { oldStart, oldEnd, newStart, newEnd } = one.lines
    const linesOf = (content) => content.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? []
    const expected = linesOf(after).toSpliced(newStart, newEnd - newStart, ...linesOf(before).slice(oldStart, oldEnd))
    expect(filesWithout([one])[0].after.toString('latin1')).toBe(expected.join(''))
    const { line, endLine } = hunkOf(one)
    expect(line <= endLine && endLine <= Math.max(1, linesOf(after).length)).toBe(true)
  })
  fc.assert(property)
})
