import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { launchChromium } from '../__tests__/support/browser.js'
import { goldgate, inScratch, measure, printTimes, ratio, target } from './measure.js'

/** A results.json in which half of the failures make one replacement and the others each their own. */
function storedReport(failures, total) {
  const patch = (index) =>
    `@@ -1,15 +1,15 @@\n${` let x = ${index}\n-fn f${index}(a: i32)\n+fn f${index}(a: ${index % 2 ? 'int' : `t${index}`})\n`.repeat(5)}`
  const tests = Array.from({ length: total }, (_, index) => ({
    name: `test/case-${index}.t`,
    ...(index < failures
      ? { status: 'failed', diffs: [{ path: `test/case-${index}.out`, patch: patch(index) }] }
      : { status: 'passed' }),
  }))
  const counts = { total, passed: total - failures, failed: failures, skipped: 0, todo: 0, flaky: 0 }
  return JSON.stringify({ version: 1, name: 'Tests', conclusion: 'failure', counts, problems: [], tests })
}

export function grouping() {
  const results = inScratch((cwd) => {
    const commands = [10_000, 100_000].map((size) => {
      writeFileSync(join(cwd, `${size}.json`), storedReport(size, size))
      return [
        `${size.toLocaleString('en')} failures`,
        { words: goldgate('report', `${size}.json`, '--reporter=markdown'), cwd, code: 1 },
      ]
    })
    return measure(Object.fromEntries(commands))
  })
  printTimes('Grouping failures', results)
  const [small, large] = Object.values(results)
  target('100,000 / 10,000 failures', ratio(large, small), 10)
}

/** Snapshots of 1,000 lines, half of which change: most by one replacement, the rest each in their own way. */
function largeCommit(cwd, files) {
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=b', '-c', 'user.email=b@example.invalid', ...args], { cwd })
  const fill = (isNew) => {
    for (let file = 0; file < files; file++) {
      const lines = Array.from({ length: 1000 }, (_, line) => {
        const type = isNew && line % 2 ? (line % 10 === 1 ? `t${file}x${line} + extra(${line})` : 'int') : 'i32'
        return `  %v${line} = call @f${file}(a: ${type}, b: ${line})\n`
      })
      writeFileSync(join(cwd, `${file}.snap`), lines.join(''))
    }
  }
  fill(false)
  git('init', '--quiet')
  git('add', '--all')
  git('-c', 'gc.auto=0', 'commit', '--quiet', '--message=a')
  fill(true)
  return { words: goldgate('diff', 'HEAD', '--reporter=markdown'), cwd }
}

/** The two smaller commits are within every limit, so their ratio is that of the review itself. */
export function commit() {
  const commands = [80, 800, 2000].map((files) => [
    `${(files * 1000).toLocaleString('en')} changed lines`,
    inScratch((cwd) => largeCommit(cwd, files)),
  ])
  const results = measure(Object.fromEntries(commands))
  printTimes('Reviewing a commit', results)
  const [small, tenfold, largest] = Object.values(results)
  target('ten times the places', ratio(tenfold, small), 15)
  target('seconds for a commit of 2,000,000 changed lines', largest.seconds, 10)
  target('MiB for it', largest.mib, 1024)
}

export async function page() {
  const browser = await launchChromium()
  await inScratch(async (cwd) => {
    writeFileSync(join(cwd, 'in.json'), storedReport(1000, 100_000))
    measure({ report: { words: goldgate('report', 'in.json', '--output-dir=out'), cwd, code: 1 } }, 1)
    const tab = await browser.newPage()
    const started = performance.now()
    await tab.goto(pathToFileURL(join(cwd, 'out/report.html')).href)
    await tab.locator('.card mark').first().waitFor()
    console.log()
    target('seconds to open report.html with 100,000 tests and 1,000 diffs', (performance.now() - started) / 1000, 2)
    const typed = performance.now()
    await tab.getByRole('searchbox').fill('fn')
    await tab.locator('.hit').first().waitFor()
    target('seconds for a search that finds every diff', (performance.now() - typed) / 1000, 0.5)
  })
  await browser.close()
}
