import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { launchChromium } from '../__tests__/support/browser.js'
import { goldgate, inScratch, measure, printTimes, ratio, target } from './measure.js'

const AMOUNT = 200
const OLD = { label: 'Buy now', ground: '#fff' }

/** A page full of text, which is another for each index. */
function pageOf(index, { label, ground }) {
  const line = (row) =>
    `<p>Order ${index * 977 + row * 31} has ${(row * index) % 89} jars of jam, and went out on day ${row}.</p>`
  const lines = (from, to) => Array.from({ length: to - from }, (_, row) => line(from + row)).join('')
  const button = `<button style="margin-left:${index * 3.3}px;padding:10px 24px;font:inherit">${label}</button>`
  return `<body style="font:16px sans-serif;background:${ground}"><div style="columns:2">${lines(0, 20 + (index % 90))}</div>${button}<div style="columns:2">${lines(110, 230)}</div>`
}

/** Chromium's screenshots of 1280 × 2400, committed, and then taken again with each of these changes. */
export async function images() {
  const browser = await launchChromium()
  const tab = await browser.newPage({ viewport: { width: 1280, height: 2400 } })
  await inScratch(async (cwd) => {
    const git = (...words) =>
      execFileSync('git', ['-c', 'user.name=b', '-c', 'user.email=b@example.invalid', ...words], { cwd })
    const shoot = async (look) => {
      for (let index = 0; index < AMOUNT; index++) {
        await tab.setContent(pageOf(index, look))
        await tab.screenshot({ path: join(cwd, `__snapshots__/${index % 10}/${index}.png`) })
      }
    }
    const review = (glob) => ({ words: goldgate('diff', 'HEAD', glob, '--output-dir=out'), cwd })
    git('init', '--initial-branch=main')
    await shoot(OLD)
    git('add', '.')
    git('commit', '--message=old')
    await shoot({ ...OLD, label: 'Order' })
    const labels = measure(
      { '20 with a new label': review('__snapshots__/0'), '200 with a new label': review('__snapshots__') },
      1,
    )
    await shoot({ ...OLD, ground: '#eef' })
    const grounds = measure({ '200 in which every pixel differs': review('__snapshots__') }, 1)
    printTimes('Comparing screenshots', { ...labels, ...grounds })
    const [few, many, whole] = Object.values({ ...labels, ...grounds })
    target('ten times the screenshots', ratio(many, few), 12)
    target('seconds for 200', Math.max(many.seconds, whole.seconds), 60)
    target('MiB for them', Math.max(many.mib, whole.mib), 1024)
  })
  await browser.close()
}
