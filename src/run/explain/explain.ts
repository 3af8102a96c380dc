import type { Revisions } from '../../checkout/revisions.js'
import type { Blobs } from '../../model/blobs.js'
import { groupBy } from '../../model/results.js'
import type { Explanation } from '../../model/types.js'
import { flagOf } from '../../review/items.js'
import type { Review } from '../../review/review.js'
import { isCommitted, keyOfSymptom, type SampledSymptom, samplesOf, subjectOf } from '../../review/symptoms.js'
import type { Item } from '../../review/types.js'
import { inSandbox } from '../../sandbox/sandbox.js'
import { ownUpdate } from '../../settings/options.js'
import { number } from '../../text/words.js'
import type { Context, FileChange } from '../../tools/context.js'
import { branchOf } from './branch.js'
import { type Example, examplesOf } from './examples.js'
import { type Candidate, hunkOf } from './hunks.js'
import { Lab } from './lab.js'
import { spaceOf } from './likely.js'
import type { TestSetup } from './outputs.js'
import { Rounds } from './rounds.js'
import { indicesIn, type SearchEnd } from './search.js'

/** The changes of a review whose causes are wanted. */
export interface Inquiry {
  review: Review
  blobs: Blobs
  changes: readonly Item[]
  seconds: number
}

export interface FoundCauses {
  explanations: Explanation[]
  /** What was left undone, and why. */
  notes: string[]
}

const MAX_CHANGES = 40
/** More files than this are no answer. */
const MAX_FILES = 5

/** Finds the hunks since the base that cause these changes. */
export async function explain(
  inquiry: Inquiry,
  base: Revisions,
  setup: TestSetup,
  context: Context,
): Promise<FoundCauses> {
  const { changes } = inquiry
  const sampled: SampledSymptom[][] = []
  for (const change of [...changes.filter(flagOf), ...changes.filter((own) => !flagOf(own))]) {
    const samples = samplesOf(change)
    if (samples.length > 0) sampled.push(samples)
    if (sampled.length > MAX_CHANGES) break
  }
  if (sampled.length === 0) return { explanations: [], notes: [] }
  const explanations = await search(sampled.slice(0, MAX_CHANGES).flat(), inquiry, base, setup, context)
  const notes = [
    explanations.some(({ kind }) => kind === 'unfinished') ? whyUnfinished(inquiry.seconds, context) : [],
    sampled.length > MAX_CHANGES ? `Causes were looked for in the first ${MAX_CHANGES} changes only.` : [],
  ]
  return { explanations, notes: notes.flat() }
}

async function search(
  samples: SampledSymptom[],
  inquiry: Inquiry,
  base: Revisions,
  setup: TestSetup,
  context: Context,
): Promise<Explanation[]> {
  const { review, blobs, seconds } = inquiry
  const { settings } = setup
  const subjects = new Set(samples.map(({ symptom }) => subjectOf(symptom)))
  const branch = await branchOf(base, review.report, subjects, settings, context)
  const examples = await examplesOf(samples, { report: review.report, blobs, root: context.root, branch })
  const isSteady = ({ symptom: { diff, test } }: Example): boolean => diff?.outcome !== 'unsteady' && !test.flaky
  const lab = new Lab(setup, branch, newSnapshotsOf(inquiry, examples))
  const rounds = new Rounds(lab, examples.filter(isSteady), spaceOf(branch.candidates), {
    seconds,
    isVerbose: settings.verbose,
  })
  const command = [ownUpdate(settings) ?? '', settings.run ?? '', ...settings.args].join(' ')
  if (examples.some(isSteady))
    await inSandbox(context, command, (place) => rounds.runIn(place, place.root === context.root))

  const ends = examples.flatMap((example) => {
    const end: SearchEnd | undefined = isSteady(example) ? rounds.endOf(example) : { kind: 'unsteady' }
    return end ? { ...end, symptom: example.symptom } : []
  })
  return Array.from(groupBy(ends, ({ kind, hunks }) => `${kind} ${hunks}`).values(), (own) => ({
    ...toldOf(own[0] as SearchEnd, branch.candidates),
    symptoms: own.map(({ symptom }) => ({ subject: subjectOf(symptom), key: keyOfSymptom(symptom) })),
  }))
}

/** What accepting would write. An example may know its file by a link. */
function newSnapshotsOf({ review, blobs }: Inquiry, examples: readonly Example[]): FileChange[] {
  const written = review.plan.writes.flatMap(({ path, after, removes }) =>
    removes || !blobs.has(after) ? [] : { path, after: blobs.get(after) },
  )
  const own = examples.flatMap(({ symptom, file }) =>
    file && !isCommitted(symptom) ? { path: file.old.path, after: file.next } : [],
  )
  return [...written, ...own]
}

const whyUnfinished = (seconds: number, { signal }: Context): string =>
  signal.aborted
    ? 'The search for causes was stopped, and has given what it had found.'
    : `The search for causes ran out of time after ${number(seconds)} s, and has given what it had found. Set explain to more seconds to go further.`

function toldOf({ kind, hunks: set = 0n }: SearchEnd, candidates: readonly Candidate[]): Omit<Explanation, 'symptoms'> {
  const hunks = indicesIn(set).map((index) => candidates[index] as Candidate)
  if (kind === 'cause') return { kind, hunks: hunks.map(hunkOf) }
  const files = [...new Set(hunks.map(({ file }) => file.path))]
  return { kind, files: files.length > 0 && files.length <= MAX_FILES ? files : undefined }
}
