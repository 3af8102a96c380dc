import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { node24 } from '../__tests__/support/tools.js'
import { GENERATORS, writeReport } from './generate.js'
import { DIST, inScratch, measure, printTimes, target } from './measure.js'

const SIZES = {
  '1,000': [1000, 100],
  '100,000': [100_000, 100],
  '1,000,000': [1_000_000, 100],
  '100,000, all failing': [100_000, 1],
}
const BASELINES = { tap: ['tap-parser'], libtest: [] }

/** The whole action, as the runner starts it, on an event that needs no API. */
function action(cwd, file) {
  const env = {
    INPUT_RESULTS: `${file}/*`,
    INPUT_UPLOAD: 'false',
    INPUT_CHECK: 'never',
    'INPUT_OUTPUT-DIR': `out-${file}`,
    GITHUB_EVENT_NAME: 'schedule',
    GITHUB_EVENT_PATH: '',
    GITHUB_WORKSPACE: cwd,
    GITHUB_OUTPUT: join(cwd, 'outputs'),
    GITHUB_STEP_SUMMARY: join(cwd, 'summary'),
  }
  return {
    words: [node24(), join(DIST, 'index.js')],
    cwd,
    env,
    code: 1,
    // A job starts with neither a summary nor an earlier report.
    before() {
      writeFileSync(join(cwd, 'summary'), '')
      rmSync(join(cwd, `out-${file}`), { recursive: true, force: true })
    },
  }
}

function measureFormat(format, cwd) {
  mkdirSync(join(cwd, 'src'))
  for (const file of [
    'outputs',
    'empty.js',
    'src/lib.rs',
    ...Array.from({ length: 100 }, (_, index) => `src/module${index}.js`),
  ])
    writeFileSync(join(cwd, file), '')
  const commands = Object.entries(SIZES).map(([label, [total, nth]], index) => {
    writeReport(join(cwd, `report${index}`), format, total, nth)
    return [label, action(cwd, `report${index}`)]
  })
  const baselines = (BASELINES[format] ?? ['saxes']).map((name) => [
    `${name} alone, 1,000,000`,
    { words: [node24(), join(import.meta.dirname, 'baseline.js'), name, 'report2'], cwd },
  ])
  const small = measure(
    { 'empty Node script': { words: [node24(), 'empty.js'], cwd }, ...Object.fromEntries(commands.slice(0, 1)) },
    9,
  )
  const results = { ...small, ...measure(Object.fromEntries([...commands.slice(1), ...baselines]), 3) }
  // A crash exits with 1 too.
  for (const [index, [total, nth]] of Object.values(SIZES).entries()) {
    const head = readFileSync(join(cwd, `out-report${index}/results.json`))
      .subarray(0, 400)
      .toString()
    if (!head.includes(`"total": ${total},`) || !head.includes(`"failed": ${total / nth},`))
      throw new Error(`${format} was misread: ${head}`)
  }
  return results
}

function section(format) {
  const results = inScratch((cwd) => measureFormat(format, cwd))
  printTimes(`The action on ${format}, under Node 24`, results)
  const ratio = (a, b) => results[a].seconds / results[b].seconds
  if (!BASELINES[format]) {
    target('1,000 / empty script', ratio('1,000', 'empty Node script'), 6)
    target('1,000,000 / saxes', ratio('1,000,000', 'saxes alone, 1,000,000'), 1.5)
    target('MiB for 1,000,000', results['1,000,000'].mib, 400)
  }
  if (format === 'tap') {
    target('1,000,000 / tap-parser', ratio('1,000,000', 'tap-parser alone, 1,000,000'), 0.5)
    target('MiB for 1,000,000', results['1,000,000'].mib, 350)
  }
  target('1,000,000 / 100,000', ratio('1,000,000', '100,000'), 10)
  target('all failing / 1% failing', ratio('100,000, all failing', '100,000'), 100)
}

export const reports = Object.fromEntries(Object.keys(GENERATORS).map((format) => [format, () => section(format)]))
