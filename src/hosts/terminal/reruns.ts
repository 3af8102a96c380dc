import { resolve } from 'node:path'
import { repositoryPath } from '../../checkout/paths.js'
import type { TestResult } from '../../model/types.js'
import { type Review, reviewOf } from '../../review/review.js'
import { quote } from '../../text/shell.js'

/** Rerun lines are stored for the repository's root. Printed in another folder, they have to work from there. */
export function withRerunsFrom(here: string, root: string, review: Review): Review {
  if (here === root || !review.remarkable.some(({ reproduce }) => reproduce)) return review
  const moved = (line: string, { name }: TestResult): string => {
    const entering = `cd ${quote(repositoryPath(root, here))} && `
    if (line.startsWith(entering)) return line.slice(entering.length)
    if (line.startsWith('turnt ') && line.endsWith(` ${quote(name)}`))
      return line.slice(0, -quote(name).length) + quote(repositoryPath(here, resolve(root, name)).replace(/^-/, './-'))
    const [, command = line, comment = ''] = /^(.*)( # [^']*)$/s.exec(line) ?? []
    return `(cd ${quote(repositoryPath(here, root))} && ${command})${comment}`
  }
  const tests = review.report.tests.map((test) =>
    test.reproduce ? { ...test, reproduce: moved(test.reproduce, test) } : test,
  )
  return reviewOf({ ...review.report, tests })
}
