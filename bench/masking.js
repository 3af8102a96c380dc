import { createHash } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { goldgate, inScratch, measure, printTimes, ratio, target } from './measure.js'

/** 36 letters and digits that look random, so that one code holds no piece of another. */
const code = (index) => createHash('sha256').update(`${index}`).digest('base64').replace(/\W/g, 'x').slice(0, 36)

/** Every line has a piece of a known secret, and a token that no other line has. */
function writeFailures(path, failures) {
  const line = (index) => `# refused ${code(index % 10).slice(0, 20)}… and ghp_${code(index)}\n`
  const failure = (index) =>
    `not ok ${index + 1} - logs in ${index}\n${Array.from({ length: 200 }, (_, own) => line(200 * index + own)).join('')}`
  writeFileSync(path, `1..${failures}\n${Array.from({ length: failures }, (_, index) => failure(index)).join('')}`)
}

/** Masking must go by the length of the text, and not by the number of secrets. */
export const masking = () =>
  inScratch((cwd) => {
    writeFailures(join(cwd, 'small.tap'), 200)
    writeFailures(join(cwd, 'large.tap'), 2000)
    const run = (file, secrets) => ({
      words: goldgate('report', file),
      cwd,
      env: Object.fromEntries(Array.from({ length: secrets }, (_, index) => [`SECRET_${index}`, code(index)])),
      code: 1,
    })
    const times = measure({
      '40,000 lines': run('small.tap', 10),
      '400,000 lines': run('large.tap', 10),
      '400,000 lines, 1,000 secrets': run('large.tap', 1000),
    })
    const [small, large, many] = Object.values(times)
    printTimes('Masking, with two secrets on every line', times)
    target('400,000 lines / 40,000', ratio(large, small), 10)
    target('1,000 secrets / 10', ratio(many, large), 2)
  })
