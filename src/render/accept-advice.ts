import { type AcceptPlan, editsSource, type FileWrite, snapshotCount } from '../accept/plan.js'
import type { Review } from '../review/review.js'
import { clip } from '../text/clip.js'
import { number, some, someOf } from '../text/words.js'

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

interface AcceptAdvice {
  /** `command` if there is anything for it to write, then the tests' own commands. */
  commands: string[]
  snapshots: number
  leftOut: string
}

export function acceptAdvice(
  { plan }: Review,
  command = 'goldgate accept results.json',
  namesSources = true,
): AcceptAdvice {
  const leftOut = [...plan.leftOut.values()].flat()
  const own = new Set(leftOut.flatMap((test) => (test.status === 'failed' && test.acceptCommand) || []))
  const withheld =
    [...plan.decisions.values()].some((decision) => decision.withheld) ||
    leftOut.some(({ diffs }) => diffs?.some((diff) => diff.withheld))
  const behind = plan.writes.filter((write) => write.behind).map(({ path }) => path)
  const snapshots = snapshotCount(plan.writes.filter((write) => !write.behind))
  const hasOffers = plan.writes.length > 0 || withheld
  const sentences = hasOffers ? [mergeFirst(behind), filteredSentence(plan), leftOutSummary(plan, namesSources)] : []
  return {
    commands: [...(snapshots > 0 ? [command] : []), ...own],
    snapshots,
    leftOut: sentences.filter(Boolean).join(' '),
  }
}
