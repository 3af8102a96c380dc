import type { EntryFormat } from '../entries.js'
import type { Tool } from '../tool.js'

/** Each assertion is a test. */
const ENTRIES: EntryFormat = {
  paths: /(?:^|\/)tap-snapshots\/.*\.test\.cjs$/,
  // exports[`test/cart.js > TAP > adds tax > must match snapshot 1`] = `
  heading: /^exports\[`((?:[^`\\]|\\[\s\S])*)`\] = `/gm,
  // Before version 18, spaces join all but the last name.
  testNamesIn: (key) => [key.replace(/ (?:> )?TAP (?:> )?/, ' > ').replace(/ \d+$/, '')],
}

/** node-tap. It prints its results, so it needs no listener. */
export const nodeTap: Tool = {
  snapshotsAmong: () => (path) => ENTRIES.paths.test(path),
  entries: ENTRIES,
  blesses: (name) => name === 'TAP_SNAPSHOT',
  // A failure has its assertion's label and source.
  trialEnv: {
    update: { TAP_SNAPSHOT: '1' },
    isUpdateFor: /\.(?:matchSnapshot|resolveMatchSnapshot)\(|must match snapshot|Run with TAP_SNAPSHOT=1/,
  },
}
