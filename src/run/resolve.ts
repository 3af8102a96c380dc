import { posix, resolve } from 'node:path'
import { Locators } from '../checkout/locate.js'
import { entering, type Folders, isInside, repositoryPath } from '../checkout/paths.js'
import { verified } from '../formats/table.js'
import type { Finding, Findings } from '../model/findings.js'
import { mergeReports } from '../model/merge.js'
import { joinResults } from '../model/results.js'
import { slashed } from '../text/slashed.js'

/** Checks what the formats found against the checkout, and adds the stored reports among it. */
export function resolveFindings(findings: Findings, { root, cwd }: Folders, allowEmpty?: boolean): Findings {
  return withStored(placed(findings, new Locators(root, cwd)), allowEmpty)
}

/** `near` is the folder of the file that they were read from. */
export function placed(findings: Findings, locators: Locators, near?: string): Findings {
  const read = verified(findings, locators.root)
  const located = locators.locate(read, near)
  for (const [index, test] of located.tests.entries())
    if (test.compared) located.tests[index] = withComparedAtRoot(test, read.tests[index]?.file, locators, near)
  return withRerunsAtRoot(located, locators)
}

/** The tool may have run in another checkout. Its `printed` path of the test's file then says where that was. */
function withComparedAtRoot(test: Finding, printed = '', { root, base }: Locators, near = base): Finding {
  const isAbsolute = test.file !== undefined && slashed(printed).endsWith(`/${test.file}`)
  const otherRoot = isAbsolute ? slashed(printed).slice(0, -(test.file?.length ?? 0)) : undefined
  const fromRoot = (path: string): string =>
    otherRoot && slashed(path).startsWith(otherRoot)
      ? posix.normalize(slashed(path).slice(otherRoot.length))
      : repositoryPath(root, resolve(near, path))
  const compared = test.compared?.map((own) => ({
    ...own,
    snapshot: fromRoot(own.snapshot),
    output: own.output && fromRoot(own.output),
  }))
  return { ...test, compared }
}

/** A format's rerun line is for the folder in which its tool ran. */
function withRerunsAtRoot(findings: Findings, { root, base }: Locators): Findings {
  if (base === root || !isInside(root, base)) return findings
  const tests = findings.tests.map((test) =>
    test.reproduce ? { ...test, reproduce: entering(root, base) + test.reproduce } : test,
  )
  return { ...findings, tests }
}

export function withStored({ stored = [], ...own }: Findings, allowEmpty?: boolean, ownJob?: string): Findings {
  return stored.length === 0 ? own : { ...own, ...joinResults([own, mergeReports(stored, allowEmpty, ownJob)]) }
}
