import fc from 'fast-check'
import { expect, test } from 'vitest'
import { joining, leaving, sessionIn, setVariables } from '../../../src/listener/environment.js'
import { withoutTargets } from '../../../src/listener/words.js'
import { withoutParts } from '../../../src/run/listen/printed.js'
import { restoringShim } from '../../../src/run/listen/shims.js'
import { exec, folder, write } from '../../support/project.js'

const SESSION = '/tmp/x/goldgate-listener'
const OPTIONS = { name: 'NODE_OPTIONS', value: '--require "/a b/preload.cjs"', separator: ' ' }
const SETUP = { variables: [OPTIONS], shims: { sh: '/shims/sh', absent: '/shims/absent' } }

test('joining twice is joining once, and leaving gives the variables back', () => {
  const options = fc.option(fc.stringMatching(/^[\w =-]{1,20}$/), { nil: undefined })
  fc.assert(
    fc.property(options, (NODE_OPTIONS) => {
      const before = { PATH: '/usr/bin:/bin', ...(NODE_OPTIONS && { NODE_OPTIONS }) }
      const env = { ...before, ...joining(before, SESSION, SETUP) }
      expect([sessionIn(env), env.PATH]).toEqual([SESSION, `/shims/sh:${SESSION}:/usr/bin:/bin`])
      expect({ ...env, ...joining(env, SESSION, SETUP) }).toEqual(env)
      setVariables(env, leaving(env, SESSION, SETUP))
      expect(env).toEqual(before)
    }),
  )
})

test("taking the tools' output out leaves every other line, in its order", () => {
  const lines = fc.array(fc.record({ owner: fc.nat(2), word: fc.stringMatching(/^[a-c]{1,2}$/) }))
  fc.assert(
    fc.property(lines, fc.boolean(), (own, isPrefixed) => {
      const lineOf = ({ owner, word }) => `${owner}-${word}\n`
      const of = (wanted) =>
        own
          .filter(({ owner }) => owner === wanted)
          .map(lineOf)
          .join('')
      const whole = own.map((line) => (isPrefixed && line.owner ? 'packages/a test: ' : '') + lineOf(line)).join('')
      expect(withoutParts(whole, [of(1), of(2)]).trimEnd()).toBe(of(0).trimEnd())
    }),
  )
})

test("a flag's value stays when a target has the same name", () => {
  expect(withoutTargets(['--cov', 'src', 'src', '-x', 'lib'], ['src', 'lib'])).toEqual(['--cov', 'src', '-x'])
})

test.each([
  [`:${SESSION}`, `${OPTIONS.value} own`],
  ['', 'own'],
])(
  'a shim passes its words on, and restores the variable only while goldgate listens: %s',
  async (session, expected) => {
    const home = `${folder()}/it's $here *`
    const real = folder({ show: '#!/bin/sh\nprintf "%s|" "$NODE_OPTIONS" "$@"' })
    write(home, { show: restoringShim('show', home, OPTIONS) })
    const env = { PATH: `${home}:${real}:${home}${session}`, NODE_OPTIONS: 'own' }
    expect((await exec('show', ['a b', '*'], { env })).stdout).toBe(`${expected}|a b|*|`)
  },
)
