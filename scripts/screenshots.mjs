// Renders the example suite's comment with GitHub's Markdown parser and stylesheet, for the README.
import { readFileSync } from 'node:fs'
import { launchChromium } from '../__tests__/support/browser.js'
import { gfmHtml } from '../__tests__/support/gfm.js'
import { renderMarkdown, run } from '../dist/library.js'

const report = await run({ tests: ['examples/calc/tests/*.calc'] })
const links = { sourceUrl: '#', runUrl: '#', commit: '3f9c2ab' }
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
await page.locator('.markdown-body').screenshot({ path: 'docs/comment.png' })
await browser.close()
