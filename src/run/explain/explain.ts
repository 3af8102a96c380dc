import { join } from 'node:path'
import { contentOf } from '../../checkout/paths.js'
import { type Revisions, touchedFiles } from '../../checkout/revisions.js'
import type { Blobs } from '../../model/blobs.js'
import { causeAndPathOf } from '../../model/errors.js'
import { groupBy } from '../../model/results.js'
import { diffsIn } from '../../model/snapshots.js'
import type { Explanation } from '../../model/types.js'
import { flagOf } from '../../review/items.js'
import type { Review } from '../../review/review.js'
import { isCommitted, keyOfSymptom, type Symptom, sampleSymptomsOf, subjectOf } from '../../review/symptoms.js'
import type { Item } from '../../review/types.js'
import { inSandbox } from '../../sandbox/sandbox.js'
import { ownUpdate } from '../../settings/options.js'
import { count, number } from '../../text/words.js'
import type { Context, FileChange } from '../../tools/context.js'
import { isCertainSnapshot, isLeftover } from '../../tools/snapshot-files.js'
import { routineOutputOf } from '../update/first-run.js'
import { type Example, examplesOf, twinOf } from './examples.js'
import { type BranchFile, branchFiles, type Candidate, candidatesIn, hunkOf } from './hunks.js'
import { outsideValues } from './inline.js'
import { Lab } from './lab.js'
import { guesser, likeliestFirst, type Suspected, spaceOf } from './likely.js'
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
const MAX_HUNKS = 2000
/** More files than this are no answer. */
const MAX_FILES = 5

/** Finds the hunks since the base that cause these changes. Whatever goes wrong is a note. */
export async function explain(
  inquiry: Inquiry,
  base: Revisions,
  setup: TestSetup,
  context: Context,
): Promise<FoundCauses> {
  const { changes } = inquiry
  const samples = [...changes.filter(flagOf), ...changes.filter((change) => !flagOf(change))]
  const sampled: Symptom[][] = []
  for (const change of samples)
    if (sampled.length <= MAX_CHANGES) sampled.push(...[sampleSymptomsOf(change)].filter(({ length }) => length > 0))
  const symptoms = sampled.slice(0, MAX_CHANGES).flat()
  if (symptoms.length === 0) return { explanations: [], notes: [] }
  try {
    const { explanations, notes } = await search(symptoms, inquiry, base, setup, context)
    const limit =
      sampled.length > MAX_CHANGES ? [`Causes were looked for in the first ${MAX_CHANGES} changes only.`] : []
    return { explanations, notes: [...notes, ...limit] }
  } catch (error) {
    return { explanations: [], notes: [`No causes could be looked for: ${causeAndPathOf(error)}.`] }
  }
}

async function search(
  symptoms: Symptom[],
  inquiry: Inquiry,
  base: Revisions,
  setup: TestSetup,
  context: Context,
): Promise<FoundCauses> {
  const { review, blobs, seconds } = inquiry
  const { report } = review
  const { branch, candidates } = await branchOf(symptoms, review, base, setup, context)
  if (candidates.length > MAX_HUNKS)
    throw new Error(`the branch has ${count(candidates.length, 'hunk')}, and the limit is ${number(MAX_HUNKS)}`)
  const space = spaceOf(candidates)
  const examples = await examplesOf(symptoms, { report, blobs, root: context.root, branch })
  const guessOf = guesser(candidates)
  for (const example of examples) example.guess = guessOf(example.symptom)

  const lab = new Lab({
    ...setup,
    candidates,
    branch,
    files: [...branch.values(), ...newSnapshotsOf(inquiry, examples)],
  })
  const steady = examples.filter(({ symptom }) => symptom.diff?.outcome !== 'unsteady' && !symptom.test.flaky)
  const rounds = new Rounds(lab, steady, space, { seconds, isVerbose: setup.settings.verbose })
  const { run = '', args } = setup.settings
  if (steady.length > 0)
    await inSandbox(context, [ownUpdate(setup.settings) ?? '', run, ...args].join(' '), (place) =>
      rounds.runIn(place, place.root === context.root),
    )

  const endOf = (example: Example): SearchEnd => {
    if (!steady.includes(example)) return { kind: 'unsteady' }
    return rounds.endOf(example)
  }
  const byEnd = groupBy(
    examples.map((example) => ({ symptom: example.symptom, ...endOf(example) })),
    ({ kind, hunks }) => `${kind} ${hunks}`,
  )
  const explanations = Array.from(byEnd.values(), (own) => ({
    ...toldOf(own[0] as SearchEnd, candidates),
    symptoms: own.map(({ symptom }) => ({ subject: subjectOf(symptom), key: keyOfSymptom(symptom) })),
  }))
  return {
    explanations,
    notes: explanations.some(({ kind }) => kind === 'unfinished') ? [whyUnfinished(seconds, context)] : [],
  }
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
    : `The search for causes ran out of time after ${number(seconds)} s, and has given what it had found. A higher explain would let it go on.`

function toldOf({ kind, hunks: set = 0n }: SearchEnd, candidates: readonly Candidate[]): Omit<Explanation, 'symptoms'> {
  const hunks = indicesIn(set).map((index) => candidates[index] as Candidate)
  if (kind === 'cause') return { kind, hunks: hunks.map(hunkOf) }
  const files = [...new Set(hunks.map(({ file }) => file.path))]
  return { kind, files: files.length > 0 && files.length <= MAX_FILES ? files : undefined }
}

/** The files that the branch touches, as far as the trials need them, and their hunks outside the snapshots. */
async function branchOf(
  symptoms: readonly Symptom[],
  { report }: Review,
  base: Revisions,
  { settings }: TestSetup,
  context: Context,
): Promise<{ branch: Map<string, BranchFile>; candidates: Suspected[] }> {
  const touched = touchedFiles(base)
  if (!touched) throw new Error('git could not compare the two commits')
  const committed = report.changes?.files ?? []
  const inline = new Set([...committed, ...diffsIn(report)].flatMap(({ path, inline }) => (inline && path) || []))
  const used = new Set(
    [...(report.snapshots ?? []), ...committed.filter(({ entries }) => entries)].map(({ path }) => path),
  )
  const isSnapshot = (path: string): boolean => isCertainSnapshot(path) || (used.has(path) && !inline.has(path))
  const isRoutine = routineOutputOf(settings, context)
  const isCode = (path: string): boolean => !isSnapshot(path) && !isLeftover(path) && !isRoutine(path)
  const subjects = [...new Set(symptoms.map(subjectOf))]
  const needed = new Set(subjects.flatMap((path) => [path, twinOf(path, contentOf(join(context.root, path)))]))
  const files = branchFiles(
    touched.filter(({ path }) => isCode(path) || needed.has(path)),
    base,
    context.root,
  )
  const candidates: Candidate[] = []
  for (const file of files.filter(({ path }) => isCode(path)))
    candidates.push(...(inline.has(file.path) ? await outsideValues(candidatesIn(file)) : candidatesIn(file)))
  const shown = new Set(committed.flatMap(({ path }) => (inline.has(path) ? [] : path)))
  return { branch: new Map(files.map((file) => [file.path, file])), candidates: likeliestFirst(candidates, shown) }
}
