import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import { failedOutside } from '../../formats/remarks.js'
import type { Results } from '../../model/types.js'
import { at, numberOf } from '../../text/json.js'
import { parseToml } from '../../text/toml.js'
import { some } from '../../text/words.js'
import type { Heard } from '../driver.js'

// Bun says nothing of a missed threshold, and only exits with 1, as it does for a failed test.

//  src/cart.js |   50.00 |   25.00 | 2-4
const ROW = /^ (\S[^|\n]*?) +\| +([\d.]+) \| +([\d.]+) \|/gm
/** For a figure that a table of thresholds leaves out. */
const DEFAULT_THRESHOLD = 0.9
const UNSEEN = "Beside a failed test, Bun's coverage threshold can be checked only in its table. Add the text reporter."

/** For a run in which a test has failed. Bun holds each file to the threshold. */
export function remarksOnThreshold({ cwd, flags }: Heard, output: string): Partial<Results> {
  const settings = at(parseToml(textIn(join(cwd, 'bunfig.toml'))), 'test')
  const threshold = at(settings, 'coverageThreshold')
  const rows = [...output.matchAll(ROW)]
  const isMeasured = rows.length > 0 || at(settings, 'coverage') === true || flags.includes('--coverage')
  if (!threshold || !isMeasured) return {}
  if (!output.includes('% Funcs')) return { stoppedEarly: [UNSEEN] }
  // Rounded as the table is.
  const needed = (key: string): number =>
    Number((100 * (numberOf(threshold) ?? numberOf(at(threshold, key)) ?? DEFAULT_THRESHOLD)).toFixed(2))
  const missed = rows.filter(
    ([, , functions, lines]) => Number(functions) < needed('functions') || Number(lines) < needed('lines'),
  )
  if (missed.length === 0) return {}
  const files = some(missed.map(([, file = '']) => file))
  return {
    problems: [
      failedOutside(
        'Bun',
        `The coverage of ${files} is under the threshold, which is ${needed('lines')}% of lines and ${needed('functions')}% of functions.`,
      ),
    ],
  }
}
