import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { turnt } from '../__tests__/support/tools.js'
import { goldgate, inScratch, measure, printTimes, ratio, target } from './measure.js'

function withSuite(size, work) {
  return inScratch((cwd) => {
    const names = Array.from({ length: size }, (_, index) => `t${index}`)
    for (const name of names)
      for (const extension of ['t', 'out']) writeFileSync(join(cwd, `${name}.${extension}`), `${name}\n`)
    writeFileSync(join(cwd, 'turnt.toml'), 'command = "cat {filename}"\n')
    writeFileSync(join(cwd, 'pipe.toml'), 'command = "cat {filename} | cat"\n')
    writeFileSync(join(cwd, 'and.toml'), 'command = "cat /dev/null && cat {filename}"\n')
    return work(
      (words) => ({ words, cwd }),
      names.map((name) => `${name}.t`),
    )
  })
}

export function engine() {
  const real = join(turnt(), 'turnt')
  const small = withSuite(2000, (here, files) => ({
    ...measure(
      {
        'turnt -j': here([real, '-j', ...files]),
        'goldgate run --jobs auto': here(goldgate('run', '*.t', '--jobs=auto')),
      },
      15,
    ),
    ...measure({
      'turnt --diff': here([real, '--diff', ...files]),
      'goldgate run': here(goldgate('run', '*.t')),
      'turnt --diff, a pipe': here([real, '--diff', '-c', 'pipe.toml', ...files]),
      'goldgate run, a pipe': here(goldgate('run', '*.t', '--args=-c pipe.toml')),
      'turnt --diff, &&': here([real, '--diff', '-c', 'and.toml', ...files]),
      'goldgate run, &&': here(goldgate('run', '*.t', '--args=-c and.toml')),
    }),
  }))
  const suiteOf = (size) => withSuite(size, (here) => here(goldgate('run', '*.t')))
  const large = measure({ '2,000 tests': suiteOf(2000), '20,000 tests': suiteOf(20_000) })
  printTimes('2,000 tests of `cat {filename}`', { ...small, ...large })
  const against = (name, other) => ratio(small[name], small[other])
  target('one job / turnt --diff', against('goldgate run', 'turnt --diff'), 0.5)
  for (const kind of ['a pipe', '&&'])
    target(`${kind} / turnt --diff`, against(`goldgate run, ${kind}`, `turnt --diff, ${kind}`), 1)
  target('jobs auto / turnt -j', against('goldgate run --jobs auto', 'turnt -j'), 0.7)
  target('time for each test, 20,000 / 2,000', ratio(large['20,000 tests'], large['2,000 tests']) / 10, 1.2)
}

export function diffs() {
  const lines = (line) => Array.from({ length: 20_000 }, (_, index) => `${line(index)}\n`).join('')
  const pairs = {
    equal: [String, String],
    unrelated: [(index) => `old ${index}`, (index) => `new ${index}`],
    shuffled: [String, (index) => (index * 7919) % 20_000],
    repetitive: [(index) => (index * index) % 7, (index) => index ** 3 % 11],
  }
  const results = inScratch((cwd) => {
    writeFileSync(join(cwd, 'turnt.toml'), 'command = "cat {filename}"\n')
    const commands = Object.entries(pairs).map(([name, [before, after]]) => {
      writeFileSync(join(cwd, `${name}.out`), lines(before))
      writeFileSync(join(cwd, `${name}.t`), lines(after))
      return [name, { words: goldgate('run', `${name}.t`), cwd, code: name === 'equal' ? 0 : 1 }]
    })
    return measure(Object.fromEntries(commands), 9)
  })
  printTimes('One test whose output and snapshot have 20,000 lines', results)
  target('seconds for the slowest', Math.max(...Object.values(results).map(({ seconds }) => seconds)), 1)
}
