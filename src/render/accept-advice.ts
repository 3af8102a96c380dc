import { type AcceptCommands, accepting } from '../accept/commands.js'
import { type AcceptPlan, editsSource, type FileWrite, snapshotCount } from '../accept/plan.js'
import { acceptable } from '../review/choices.js'
import { decide } from '../review/decision.js'
import type { Review } from '../review/review.js'
import { clip } from '../text/clip.js'
import { count, number, some, someOf } from '../text/words.js'
import { type Phrase, phrase, quote } from './markup.js'

export function mergeFirst(paths: readonly string[]): string {
  return paths.length > 0
    ? `The base branch has changed ${someOf(paths, (path) => clip(path, 80))}: merge it first, then accept from the next run.`
    : ''
}

export function filteredSentence({ writes }: AcceptPlan): string {
  const filtered = writes.filter(({ filter, behind }) => filter && !behind)
  const names = filtered.map(({ path, filter = '' }) => `${clip(path, 80)} (${clip(filter, 40)})`)
  return names.length > 0
    ? `Git stores these through a filter, so no checkbox or patch has them: ${some(names, 5)}. Accept them with goldgate, in a clone.`
    : ''
}

export function inseparableSentence(writes: readonly FileWrite[]): string {
  const names = someOf(writes, ({ path }) => clip(path, 80), 10)
  return names && `Only some snapshots were chosen in ${names}, whose snapshots can only be accepted together.`
}

/** Without `namesSources`, something else says which source files are edited. */
export function leftOutSummary({ writes, leftOut, cautions }: AcceptPlan, namesSources = true): string {
  const inline = namesSources ? writes.filter(editsSource).map(({ path }) => path) : []
  const reasons = [...leftOut]
    .slice(0, 8)
    .map(([reason, tests]) => `${clip(reason, 80)} (${some([...new Set(tests.map(({ name }) => clip(name, 80)))], 2)})`)
  const care =
    cautions.length > 0
      ? `Check first: ${clip(cautions[0] as string, 200)}${cautions.length > 1 ? `, and likewise ${number(cautions.length - 1)} more` : ''}.`
      : ''
  const sources =
    inline.length > 0
      ? `This edits source files, for their inline snapshots: ${someOf(inline, (path) => clip(path, 80))}.`
      : ''
  return [sources, care, reasons.length > 0 ? `Left out: ${reasons.join('; ')}.` : ''].filter(Boolean).join(' ')
}

/** A command that accepts. */
interface AcceptWay {
  /** A sentence to go before it. It may be empty. */
  remark: Phrase | ''
  /** Completes "To accept". */
  what: string
  command: string
}

interface AcceptAdvice {
  /** Where there are flags, the one that leaves them comes first. */
  ways: AcceptWay[]
  /** Whether there are changes to choose among, with the first of those commands. */
  canChoose: boolean
  /** The tests' own commands, for what goldgate cannot write. */
  own: string[]
  leftOut: string
}

export const STORED_REPORT = accepting('goldgate accept results.json')
export const CHOOSING = phrase`To choose by id, add ${quote('--change ID')} or ${quote('--except ID')} to ${quote('goldgate accept')}.`
const ALL_FLAGGED = phrase`Each snapshot has a flagged change, so ${quote('--unflagged')} would take none.`

export function acceptAdvice(review: Review, commands = STORED_REPORT, namesSources = true): AcceptAdvice {
  const { plan, choices } = review
  const leftOut = [...plan.leftOut.values()].flat()
  const own = new Set(leftOut.flatMap((test) => (test.status === 'failed' && test.acceptCommand) || []))
  const withheld =
    [...plan.decisions.values()].some((decision) => decision.withheld) ||
    leftOut.some(({ diffs }) => diffs?.some((diff) => diff.withheld))
  const behind = plan.writes.filter((write) => write.behind).map(({ path }) => path)
  const hasOffers = plan.writes.length > 0 || withheld
  const sentences = hasOffers ? [mergeFirst(behind), filteredSentence(plan), leftOutSummary(plan, namesSources)] : []
  const ways = waysOf(review, commands)
  return {
    ways,
    canChoose: ways.length > 0 && (ways.length > 1 || commands.all === commands.some) && acceptable(choices).length > 1,
    own: [...own],
    leftOut: sentences.filter(Boolean).join(' '),
  }
}

/** For a warning, which has room for one command. Empty if there is nothing to accept. */
export function acceptSentence(review: Review, commands: AcceptCommands): string {
  const [first] = waysOf(review, commands)
  return first ? `To accept ${first.what}, run: ${first.command}` : ''
}

function waysOf({ plan, choices }: Review, { all, some }: AcceptCommands): AcceptWay[] {
  const fitting = plan.writes.filter((write) => !write.behind)
  const total = snapshotCount(fitting)
  if (total === 0) return []
  const what = count(total, 'snapshot')
  if (!some || !choices.some(({ flag }) => flag)) return [{ remark: '', what, command: all }]
  const unflagged = snapshotCount(decide(choices, fitting, { unflagged: true }).writes)
  if (unflagged === 0) return [{ remark: ALL_FLAGGED, what: `${what} all the same`, command: all }]
  return [
    { remark: '', what: `${count(unflagged, 'snapshot')} without a flag`, command: `${some} --unflagged` },
    { remark: '', what: total > unflagged ? `all ${what}` : what, command: all },
  ]
}
