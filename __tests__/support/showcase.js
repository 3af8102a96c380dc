import { snapshotDiff } from '../../src/diff/compare.js'
import { gate } from '../../src/model/gate.js'

function failure(name, before, after, extra) {
  const diff = {
    ...snapshotDiff(name.replace(/\.t$/, '.out'), Buffer.from(before), Buffer.from(after)),
    accept: { after: '0'.repeat(64) },
  }
  return {
    name,
    file: name,
    status: 'failed',
    message: `${diff.path.split('/').at(-1)} differs`,
    durationMs: 41,
    diffs: [diff],
    reproduce: `goldgate run ${name}`,
    ...extra,
  }
}

const program = (name, type, op = 'add') =>
  `@${name}(a: ${type}, b: ${type}) {\n.entry:\n  sum = ${op} a b;\n  ret sum;\n}\n`

/** A made-up report of one rename across many golden files, with a few other changes among it. */
export function showcase({ renamed = 297, lone = 0, worse = 0, passed = 1200 } = {}) {
  const times = (amount, make) => Array.from({ length: amount }, (_, index) => make(index))
  const tests = [
    ...times(renamed, (index) =>
      failure(`test/ir/case-${index}.t`, program(`f${index}`, 'i32'), program(`f${index}`, 'int')),
    ),
    ...times(worse, (index) => failure(`test/run/mean-${index}.t`, `mean: ${index}.5\n`, 'mean: NaN\n')),
    failure('test/opt/fold.t', program('fold', 'i32'), program('fold', 'int', 'sub')),
    {
      name: 'test/run/divide.t',
      suite: 'jit',
      status: 'failed',
      message: 'exit code 134 (SIGABRT), expected 0',
      output: 'division by zero at divide.t:4',
    },
    ...times(lone, (index) =>
      failure(
        `test/gen/${index}.t`,
        program('g', 'i32'),
        `${program('g', 'i32')}${String(index).replace(/\d/g, (digit) => 'ghijklmnop'[digit])}\n`,
      ),
    ),
    failure('test/opt/inline.t', 'ret 4;\n', 'call @four;\n', { status: 'todo' }),
    { name: 'test/gpu/kernel.t', status: 'skipped', message: 'no device' },
    ...times(passed, (index) => ({ name: `test/parse/case-${index}.t`, status: 'passed', durationMs: 12 })),
  ]
  return gate({ tests, problems: [] })
}
