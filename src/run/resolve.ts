import { Locators } from '../checkout/locate.js'
import { entering, type Folders, isInside } from '../checkout/paths.js'
import { verified } from '../formats/table.js'
import type { Findings } from '../model/findings.js'
import { mergeReports } from '../model/merge.js'
import { joinResults } from '../model/results.js'

/** Checks what the formats found against the checkout, and adds the stored reports among it. */
export function resolveFindings(findings: Findings, { root, cwd }: Folders, allowEmpty?: boolean): Findings {
  return withStored(placed(findings, new Locators(root, cwd)), allowEmpty)
}

/** `near` is the folder of the file that they were read from. */
export function placed(findings: Findings, locators: Locators, near?: string): Findings {
  return withRerunsAtRoot(locators.locate(verified(findings, locators.root), near), locators)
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
