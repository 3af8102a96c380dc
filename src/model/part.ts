import type { Leg, Part, Report, Shard } from './types.js'

const SHARD_KEY = /(?:^|[_-])(?:shard|part|partition|chunk|slice|split)(?:$|[_-])/i

/** Which part of which run this is. Undefined for a whole run outside a workflow. */
export function partOf(
  env: Record<string, string | undefined>,
  matrix: unknown,
  shard: Shard | undefined,
): Part | undefined {
  const part = {
    run: env.GITHUB_RUN_ID,
    attempt: Number(env.GITHUB_RUN_ATTEMPT) || undefined,
    job: env.GITHUB_JOB,
    event: env.GITHUB_EVENT_NAME,
    branch: /^refs\/heads\/(.+)/.exec(env.GITHUB_REF ?? '')?.[1],
    commit: env.GITHUB_SHA,
    leg: legOf(matrix, shard) || undefined,
    variables: variablesOf(matrix, shard) || undefined,
    shard,
  }
  return Object.values(part).some(Boolean) ? part : undefined
}

/** Names a matrix job as GitHub does, by its values. */
export function legOf(matrix: unknown, shard: Shard | undefined): string {
  return entriesOf(matrix, shard)
    .flatMap(([, value]) => valuesOf(value))
    .join(', ')
}

/** Values alone do not tell `asan: true` from `tsan: true`. */
export function variablesOf(matrix: unknown, shard: Shard | undefined): string {
  const spelled = ([name, value]: [string, unknown]): string[] =>
    typeof value === 'object' && value !== null
      ? Object.entries(value).flatMap(([inner, own]) => spelled([`${name}.${inner}`, own]))
      : valuesOf(value).map((own) => `${name}=${own}`)
  return entriesOf(matrix, shard).flatMap(spelled).join(', ')
}

/** What a reader calls the leg. A bare `true` would say nothing. */
export function legTitle(part: Part | undefined): string | undefined {
  return /=(?:true|false)(?:,|$)/.test(part?.variables ?? '') ? part?.variables : part?.leg
}

/** The report's name with its leg and shard: `Tests (ubuntu, shard 1/2)`. */
export function reportTitle({ name, part }: Report, shard: Shard | undefined, leg = legTitle(part)): string {
  const details = [leg, shard && `shard ${shard.index}/${shard.count}`].filter(Boolean).join(', ')
  return details ? `${name} (${details})` : name
}

/** The matrix, less the entry that only says which shard this is. */
function entriesOf(matrix: unknown, shard: Shard | undefined): [string, unknown][] {
  const entries = typeof matrix === 'object' && matrix !== null ? Object.entries(matrix) : []
  if (!shard) return entries
  const spellings = [`${shard.index}`, `${shard.index}/${shard.count}`]
  const named = entries.filter(([key]) => SHARD_KEY.test(key.replace(/(?<=[a-z])(?=[A-Z])/g, '_')))
  const numbered = entries.filter(([, value]) => spellings.includes(String(value)))
  // Never more than one, since legs that lose what tells them apart could replace each other.
  const dropped = named.find((entry) => numbered.includes(entry)) ?? named[0] ?? numbered.at(-1)
  return entries.filter((entry) => entry !== dropped)
}

function valuesOf(value: unknown): string[] {
  if (value === undefined || value === null || value === '') return []
  return typeof value === 'object' ? Object.values(value).flatMap(valuesOf) : [String(value)]
}

/** The leg of a report that is not a merge. */
export function ownLeg(name: string, part: Part | undefined): Leg {
  return { label: '', name, job: part?.shard ? undefined : part?.job, matrix: part?.leg, variables: part?.variables }
}
