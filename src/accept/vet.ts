import { withhold } from '../report/acceptance.js'
import type { Acceptance, Results } from '../report/model.js'
import type { Redact } from '../text/secrets.js'
import type { Contents } from './contents.js'
import { pathRefusal } from './safe-path.js'

/** Withholds every snapshot that must not, or cannot, go into the patch and the artifact. */
export function vetAcceptance({ tests }: Results, root: string, contents: Contents, redact: Redact): void {
  const contentRefusal = ({ before, after }: Acceptance): string | undefined => {
    const texts = [before, after].flatMap((hash) => (hash === undefined ? [] : contents.get(hash)?.toString()))
    if (texts.includes(undefined)) return 'its content was not stored'
    return texts.some((text = '') => redact(text) !== text) ? 'it holds what looks like a secret' : undefined
  }
  for (const { diffs } of tests) {
    if (!diffs) continue
    for (const diff of diffs) {
      const path = diff.path ?? ''
      const reason =
        diff.accept &&
        (pathRefusal(root, path) ??
          (redact(path) === path ? contentRefusal(diff.accept) : 'it holds what looks like a secret'))
      if (reason) withhold(diff, reason)
    }
  }
}
