import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { goldgate, inScratch, measure, printTimes, target } from './measure.js'

const range = (length) => Array.from({ length }, (_, index) => index)

/** Each shard really runs. Its time is the sum of its tests' own, so that start-up does not blur the split. */
export function shards() {
  inScratch((cwd) => {
    writeFileSync(join(cwd, 'turnt.toml'), 'command = "sh {filename}"\n')
    // Pareto quantiles with α = 1.3, in a shuffled order.
    for (const index of range(200)) {
      writeFileSync(
        join(cwd, `t${index}.t`),
        `sleep ${(0.012 * ((((index * 77) % 200) + 1) / 200) ** (-1 / 1.3)).toFixed(3)}`,
      )
      writeFileSync(join(cwd, `t${index}.out`), '')
    }
    const [node, ...words] = goldgate('run', '*.t', '--reporter=json')
    const secondsOf = (...args) =>
      JSON.parse(execFileSync(node, [...words, ...args], { cwd, stdio: 'pipe' })).tests.reduce(
        (sum, test) => sum + test.durationMs / 1000,
        0,
      )
    secondsOf('--output-dir=base')
    const excess = (...args) => {
      const times = range(8).map((index) => secondsOf(`--shard=${index + 1}/8`, ...args))
      return Math.max(...times) / (times.reduce((sum, time) => sum + time) / 8)
    }
    console.log(
      `\n200 tests with heavy-tailed durations\n\n       slowest of 8 shards / ideal, dealt in turn: ${excess().toFixed(2)}`,
    )
    target('slowest of 8 shards / ideal, by duration', excess('--baseline=base'), 1.1)
  })
}

export function coverage() {
  const results = inScratch((cwd) => {
    mkdirSync(join(cwd, 'src'))
    const files = range(2000).map((index) => `src/file${index}.c`)
    for (const file of files) writeFileSync(join(cwd, file), '')
    const lines = range(500).map((index) => [index + 1 + Math.floor(index / 3), index % 7 ? index : 0])
    writeFileSync(
      join(cwd, 'lcov'),
      files
        .map((file) => `TN:\nSF:${join(cwd, file)}\n${lines.map((line) => `DA:${line}\n`).join('')}end_of_record\n`)
        .join(''),
    )
    const classOf = (file) =>
      `<class name="c" filename="${file}"><methods/><lines>\n${lines.map(([number, hits]) => `<line number="${number}" hits="${hits}" branch="false"/>\n`).join('')}</lines></class>`
    writeFileSync(
      join(cwd, 'cobertura'),
      `<coverage><packages><package name="src"><classes>${files.map(classOf).join('')}</classes></package></packages></coverage>`,
    )
    writeFileSync(join(cwd, 'r.tap'), '1..1\nok 1\n')
    const report = (...args) => ({ words: goldgate('report', 'r.tap', '--output-dir=out', ...args), cwd })
    return measure(
      {
        'reading the LCOV file': { words: [process.execPath, '-e', 'require("fs").readFileSync("lcov", "utf8")'], cwd },
        LCOV: report('--coverage=lcov'),
        Cobertura: report('--coverage=cobertura'),
      },
      7,
    )
  })
  printTimes('Coverage of a million lines in 2,000 files', results)
  for (const name of ['LCOV', 'Cobertura'])
    target(`${name}, seconds more than reading`, results[name].seconds - results['reading the LCOV file'].seconds, 3)
}
