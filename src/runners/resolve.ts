import { locate } from '../checkout/locate.js'
import type { Folders } from '../checkout/paths.js'
import { withoutInventedPasses } from '../formats/rust/manifest.js'
import type { Findings } from '../model/findings.js'
import { mergeReports } from '../model/merge.js'
import { joinResults } from '../model/results.js'

/** Checks what the formats found against the checkout, and adds the stored reports among it. */
export function resolveFindings(
  { stored = [], ...findings }: Findings,
  { root, cwd }: Folders,
  allowEmpty?: boolean,
): Findings {
  const located = locate(withoutInventedPasses(findings, root), root, cwd)
  return stored.length === 0 ? located : { ...located, ...joinResults([located, mergeReports(stored, allowEmpty)]) }
}
