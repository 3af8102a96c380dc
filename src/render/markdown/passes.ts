import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { duration, number } from '../../text/words.js'
import { folded, prose } from './escape.js'
import { suiteLabel } from './tables.js'

/** For the heading, and the note on what was left out. */
const RESERVE = 200

/** The passing tests, folded by suite, as far as they fit. */
export function passesSection(tests: readonly TestResult[], maxBytes: number): string {
  const passed = tests.filter(({ status }) => status === 'passed')
  if (passed.length === 0 || maxBytes < RESERVE) return ''
  const suites = groupBy(passed, ({ suite }) => suite ?? '')
  const folds: string[] = []
  let room = maxBytes - RESERVE
  let omitted = passed.length
  for (const [suite, own] of suites) {
    const label = suiteLabel(suite, suites.size)
    const foldOf = (items: string[]): string =>
      folded(`✅ ${label}: ${number(own.length)} passed`, `<ul>\n${items.join('')}</ul>`)
    room -= Buffer.byteLength(foldOf([])) + 2
    const items: string[] = []
    for (const { name, durationMs } of own) {
      const item = `<li>${prose(name)}${durationMs ? ` <sub>${duration(durationMs)}</sub>` : ''}</li>\n`
      room -= Buffer.byteLength(item)
      if (room < 0) break
      items.push(item)
    }
    if (items.length > 0) folds.push(foldOf(items))
    omitted -= items.length
    if (room < 0) break
  }
  const note = omitted > 0 && `<p><i>Left out for space: ${number(omitted)} more. results.json has all.</i></p>`
  return ['<p><b>Passing tests</b></p>', ...folds, note].filter(Boolean).join('\n\n')
}
