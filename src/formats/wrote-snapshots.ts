import type { Problem } from '../model/types.js'
import { count } from '../text/words.js'

// A tool's report may count the snapshots that it wrote, and the checkout may show them. Both say it in these words.

export const NO_UPDATING = 'Remove the flag or setting that updates snapshots, such as -u, and commit any that are new'

export const wroteSnapshots = (amount: number, cure = `${NO_UPDATING}.`): Problem => ({
  code: 'wrote-snapshots',
  message: `The run wrote ${count(amount, 'snapshot')} that it is checked against, so its passes prove nothing. ${cure}`,
})
