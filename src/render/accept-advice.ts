import { type AcceptPlan, OWN_COMMAND, planAcceptance } from '../report/acceptance.js'
import type { Report } from '../report/model.js'
import { clip } from '../text/clip.js'
import { some } from '../text/words.js'
import { digestOf } from './digest.js'

export function leftOutSummary({ leftOut }: AcceptPlan): string {
  const reasons = [...leftOut]
    .slice(0, 8)
    .map(([reason, tests]) => `${clip(reason, 80)} (${some([...new Set(tests.map(({ name }) => clip(name, 80)))], 2)})`)
  return reasons.length > 0 ? `Left out: ${reasons.join('; ')}.` : ''
}

interface AcceptAdvice {
  /** `command` if there is anything for it to write, then the tests' own commands. */
  commands: string[]
  snapshots: number
  leftOut: string
}

export function acceptAdvice(report: Report, command = 'goldgate accept results.json'): AcceptAdvice {
  const plan = planAcceptance(digestOf(report).remarkable)
  const own = new Set(plan.leftOut.get(OWN_COMMAND)?.flatMap((test) => test.acceptCommand ?? []))
  const withheld = [...plan.leftOut.values()].some((left) =>
    left.some((test) => test.diffs?.some((diff) => diff.withheld)),
  )
  return {
    commands: [...(plan.changes.length > 0 ? [command] : []), ...own],
    snapshots: plan.changes.length,
    leftOut: plan.changes.length > 0 || withheld ? leftOutSummary(plan) : '',
  }
}
