import { textsByKey } from '../entries.js'
import type { EntryFile } from '../tool.js'

export const TAP_SNAPSHOTS = /(?:^|\/)tap-snapshots\/.*\.test\.cjs$/
// exports[`test/cart.js > TAP > adds tax > must match snapshot 1`] = `
const EXPORT = /^exports\[`((?:[^`\\]|\\[\s\S])*)`\] = `/gm

/** The files of node-tap, in which each assertion is a test. */
export function tapEntries(path: string, text: string): EntryFile | undefined {
  const found = TAP_SNAPSHOTS.test(path) ? textsByKey(text, EXPORT) : undefined
  return (
    found && {
      entries: found.entries,
      values: found.values,
      join: (texts) => found.header + texts.join('\n'),
      testNamesIn: (key) => [key.replace(' > TAP > ', ' > ').replace(/ \d+$/, '')],
    }
  )
}
