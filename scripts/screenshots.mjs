// Changes a small compiler, and renders the comment on its suite with GitHub's Markdown parser and stylesheet, for the README.
// It needs a font with emoji. Also renders report.html, for that and for a Playwright suite. An argument names a file for a picture of it on a phone, in the dark.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import { launchChromium } from '../__tests__/support/browser.js'
import { gfmHtml } from '../__tests__/support/gfm.js'
import { renderMarkdown, run } from '../dist/library.js'
import { esbuildEmbed } from './embed.mjs'
import { shopReport } from './shop.mjs'

/** A compiler whose second version renames a type, saves instructions, gets one type and one subtraction wrong, and loses some results. */
const compiler = (isNew) => `read a op b < "$1"
type="${isNew ? 'int' : 'i32'}"
# Types
${isNew ? '[ $a = 58 ] && type=u$type' : ''}
# Costs
cost=${isNew ? '$(((40 + a * 3) * (91 + a % 8) / 100))' : '$((40 + a * 3))'}
# Folding
value=${isNew ? '$((a == 7 ? a + b : a $op b))' : '$((a $op b))'}
# Printing
${isNew ? '[ $((a % 50)) = 0 ] && value=undefined' : ''}
printf '@main {\\n  v0: %s = const %s;\\n  print v0;\\n}\\n\\n%s\\n' $type $a $value
echo "total_dyn_inst: $cost" >&2`

const suite = mkdtempSync(join(tmpdir(), 'goldgate-suite-'))
for (const folder of ['src', 'test']) mkdirSync(join(suite, folder))
writeFileSync(join(suite, 'src/fold.sh'), compiler(false))
writeFileSync(
  join(suite, 'test/turnt.toml'),
  'command = "sh ../src/fold.sh {filename}"\noutput.out = "-"\noutput.prof = "2"',
)
for (let index = 1; index <= 214; index++) {
  const [name, op] = index % 2 ? ['sub', '-'] : ['add', '+']
  writeFileSync(join(suite, `test/${name}-${index}.bril`), `${index} ${op} ${(index % 5) + 1}\n`)
}
spawnSync(process.execPath, [resolve('dist/cli.js'), 'run', 'test/*.bril', '--save'], { cwd: suite })
const identity = '-c user.name=test -c user.email=test@example.invalid'
spawnSync('sh', ['-c', `git init && git add --all && git ${identity} commit --message=start`], { cwd: suite })
writeFileSync(join(suite, 'src/fold.sh'), compiler(true))
const report = await run({ tests: ['test/*.bril'], workingDirectory: suite, explain: 60 })
rmSync(suite, { recursive: true })
const links = { reportUrl: '#', sourceUrl: '#', runUrl: '#', commit: '3f9c2ab' }
const [html] = gfmHtml([renderMarkdown(report, { ...links, compact: true })])

const browser = await launchChromium()
const page = await browser.newPage({ viewport: { width: 860, height: 400 }, deviceScaleFactor: 1.5 })
await page.setContent(`<style>${readFileSync('node_modules/github-markdown-css/github-markdown-light.css', 'utf8')}
  .markdown-body { font-size: 14px; padding: 16px; border: 1px solid #d1d9e0; border-radius: 6px }</style>
  <div class="markdown-body">${html}</div>`)
// GitHub colours diffs in a step of its own, after the Markdown.
await page.evaluate(() => {
  for (const code of document.querySelectorAll('pre[lang=diff] code')) {
    const classes = { '-': 'pl-md', '+': 'pl-mi1', '@': 'pl-mdr' }
    const lines = code.textContent.split(/(?<=\n)/)
    code.replaceChildren(
      ...lines.map((textContent) =>
        Object.assign(document.createElement('span'), { textContent, className: classes[textContent[0]] ?? '' }),
      ),
    )
  }
})
// Only the top, so that the README's first workflow stays near its start.
await page.evaluate(() => {
  const lastShown = document.querySelectorAll('.markdown-body > details')[0]
  while (lastShown.nextSibling) lastShown.nextSibling.remove()
})
await page.locator('.markdown-body').screenshot({ path: 'docs/comment.png' })

const scratch = mkdtempSync(join(tmpdir(), 'goldgate-screenshots-'))
const built = join(scratch, 'showcase.mjs')
const contents = `import { showcase } from './__tests__/support/showcase.js'
  import { renderHtml } from './src/render/html/document.ts'
  import { reviewOf } from './src/review/review.ts'
  export default [...renderHtml(reviewOf(showcase({ worse: 6 })))].join('')`
await build({
  stdin: { contents, resolveDir: process.cwd() },
  bundle: true,
  platform: 'node',
  format: 'esm',
  outfile: built,
  plugins: [esbuildEmbed],
})
writeFileSync(join(scratch, 'report.html'), (await import(built)).default)
const shots = [
  ['docs/screenshots.png', { viewport: { width: 1100, height: 800 } }, shopReport(scratch), 'jsa'],
  ['docs/report.png', { viewport: { width: 1100, height: 860 } }],
  [process.argv[2], { viewport: { width: 390, height: 844 }, colorScheme: 'dark', deviceScaleFactor: 1.5 }],
]
for (const [path, options, page = join(scratch, 'report.html'), keys = ''] of shots.filter(([file]) => file)) {
  const tab = await browser.newPage(options)
  await tab.goto(`file://${page}`)
  for (const key of keys) await tab.keyboard.press(key)
  await tab.evaluate(() => scrollTo(0, 0))
  await tab.waitForTimeout(500)
  await tab.screenshot({ path })
}
await browser.close()
rmSync(scratch, { recursive: true })
