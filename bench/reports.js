import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { node24 } from '../__tests__/support/tools.js'
import { GENERATORS, writeReport } from './generate.js'
import { DIST, inScratch, measure, printTimes, ratio, target } from './measure.js'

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

function writeCheckout(cwd) {
  mkdirSync(join(cwd, 'src'))
  for (const file of [
    'outputs',
    'empty.js',
    'src/lib.rs',
    ...Array.from({ length: 100 }, (_, index) => `src/module${index}.js`),
  ])
    writeFileSync(join(cwd, file), '')
}

/** A crash exits with 1 too. */
function checkCounts(cwd, report, total, nth) {
  const head = readFileSync(join(cwd, `out-${report}/results.json`))
    .subarray(0, 400)
    .toString()
  if (!head.includes(`"total": ${total},`) || !head.includes(`"failed": ${total / nth},`))
    throw new Error(`${report} was misread: ${head}`)
}

const parser = (cwd, name, report) => ({
  words: [node24(), join(import.meta.dirname, 'baseline.js'), name, report],
  cwd,
})

function measureFormat(format, cwd) {
  writeCheckout(cwd)
  const commands = Object.entries(SIZES).map(([label, [total, nth]], index) => {
    writeReport(join(cwd, `report${index}`), format, total, nth)
    return [label, action(cwd, `report${index}`)]
  })
  const baselines = (BASELINES[format] ?? ['saxes']).map((name) => [
    `${name} alone, 1,000,000`,
    parser(cwd, name, 'report2'),
  ])
  const small = measure(
    { 'empty Node script': { words: [node24(), 'empty.js'], cwd }, ...Object.fromEntries(commands.slice(0, 1)) },
    15,
  )
  const large = measure(Object.fromEntries([...commands.slice(1, 3), ...baselines]), baselines.length > 0 ? 15 : 3)
  const results = { ...small, ...large, ...measure(Object.fromEntries(commands.slice(3)), 1) }
  for (const [index, size] of Object.values(SIZES).entries()) checkCounts(cwd, `report${index}`, ...size)
  return results
}

/** The readers are well ahead of their peers, so each target leaves a fifth of room over the worst that was measured. */
function section(format) {
  const results = inScratch((cwd) => measureFormat(format, cwd))
  printTimes(`The action on ${format}, under Node 24`, results)
  const against = (name, other) => ratio(results[name], results[other])
  if (!BASELINES[format]) {
    target('1,000 / empty script', against('1,000', 'empty Node script'), 10)
    target('1,000,000 / saxes', against('1,000,000', 'saxes alone, 1,000,000'), 2.25)
    target('MiB for 1,000,000', results['1,000,000'].mib, 400)
  }
  if (format === 'tap') {
    target('1,000,000 / tap-parser', against('1,000,000', 'tap-parser alone, 1,000,000'), 0.45)
    target('MiB for 1,000,000', results['1,000,000'].mib, 375)
  }
  target('1,000,000 / 100,000', against('1,000,000', '100,000'), 10)
  target('all failing / 1% failing', results['100,000, all failing'].seconds / results['100,000'].seconds, 100)
}

/** Every point has a block of YAML, so tap-parser would take minutes over a million. */
function nodeTest() {
  const results = inScratch((cwd) => {
    writeCheckout(cwd)
    writeReport(join(cwd, 'report'), 'nodeTest', 100_000, 100)
    const times = measure({ action: action(cwd, 'report'), 'tap-parser alone': parser(cwd, 'tap-parser', 'report') })
    checkCounts(cwd, 'report', 100_000, 100)
    return times
  })
  printTimes("The action on 100,000 tests in node:test's TAP, under Node 24", results)
  target('100,000 / tap-parser', ratio(results.action, results['tap-parser alone']), 0.3)
}

const sections = Object.keys(GENERATORS).map((format) => [format, () => section(format)])
export const reports = { ...Object.fromEntries(sections), nodeTest }
