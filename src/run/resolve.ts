import { Locators } from '../checkout/locate.js'
import type { Folders } from '../checkout/paths.js'
import type { Findings } from '../model/findings.js'
import { mergeReports } from '../model/merge.js'
import { joinResults } from '../model/results.js'
import { TOOLS } from '../tools/table.js'

/** Checks what the formats found against the checkout, and adds the stored reports among it. */
export function resolveFindings(findings: Findings, { root, cwd }: Folders, allowEmpty?: boolean): Findings {
  return withStored(placed(findings, new Locators(root, cwd)), allowEmpty)
}

/** `near` is the folder of the file that they were read from. */
export function placed(findings: Findings, locators: Locators, near?: string): Findings {
  const verified = TOOLS.reduce((own, tool) => tool.verified?.(own, locators.root) ?? own, findings)
  return locators.locate(verified, near)
}

export function withStored({ stored = [], ...own }: Findings, allowEmpty?: boolean, ownJob?: string): Findings {
  return stored.length === 0 ? own : { ...own, ...joinResults([own, mergeReports(stored, allowEmpty, ownJob)]) }
}
