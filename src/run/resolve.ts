import { Locators } from '../checkout/locate.js'
import { type Folders, isInside, repositoryPath } from '../checkout/paths.js'
import type { Findings } from '../model/findings.js'
import { mergeReports } from '../model/merge.js'
import { joinResults } from '../model/results.js'
import { quote } from '../text/shell.js'
import { TOOLS } from '../tools/table.js'

/** Checks what the formats found against the checkout, and adds the stored reports among it. */
export function resolveFindings(findings: Findings, { root, cwd }: Folders, allowEmpty?: boolean): Findings {
  return withStored(placed(findings, new Locators(root, cwd)), allowEmpty)
}

/** `near` is the folder of the file that they were read from. */
export function placed(findings: Findings, locators: Locators, near?: string): Findings {
  const verified = TOOLS.reduce((own, tool) => tool.verified?.(own, locators.root) ?? own, findings)
  return withRerunsAtRoot(locators.locate(verified, near), locators)
}

/** A format's rerun line is for the folder in which its tool ran. */
function withRerunsAtRoot(findings: Findings, { root, base }: Locators): Findings {
  if (base === root || !isInside(root, base)) return findings
  const entering = `cd ${quote(repositoryPath(root, base))} && `
  const tests = findings.tests.map((test) =>
    test.reproduce ? { ...test, reproduce: entering + test.reproduce } : test,
  )
  return { ...findings, tests }
}

export function withStored({ stored = [], ...own }: Findings, allowEmpty?: boolean, ownJob?: string): Findings {
  return stored.length === 0 ? own : { ...own, ...joinResults([own, mergeReports(stored, allowEmpty, ownJob)]) }
}
